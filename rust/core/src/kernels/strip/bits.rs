//! Strips of bit vectors, for unit costs.
//!
//! A lane is a word of 64 rows, and runs one column behind the lane above it. With two vectors, the
//! words alternate between them, so that only every second carry has to change lanes.

use std::ops::Range;

use super::driver::SweeperKind;
use super::layout::Layout;
use super::row::Window;
use super::{Keep, SPAN_STEPS, Strip, StripSweeper};
use crate::error::Result;
use crate::kernels::bits::myers::{Deltas, advance};
use crate::kernels::recurrence::Peak;
use crate::kernels::traceback::{Walker, flag};
use crate::model::Codes;
use crate::runtime::memory::{self, Aligned};
use crate::runtime::simd::{Isa, Level, U64s, Words, dispatch};

const WORD: usize = u64::BITS as usize;
/// A frontier is the vertical differences and then the carries, each as plus and then minus.
const FRONTIER_WORDS: usize = 4;
pub const FRONTIER_BYTES_PER_LANE: usize = FRONTIER_WORDS * size_of::<u64>();
const MOST_LANES: usize = 16;

/// The lanes for a table of this many rows: one word, one vector, or two.
pub fn lanes_for(level: Level, rows: usize) -> usize {
    let per_vector = (level.bits() as usize / WORD).max(1);
    match rows.div_ceil(WORD) {
        _ if per_vector == 1 => 1,
        ..=1 => 1,
        words if words <= per_vector => per_vector,
        _ => 2 * per_vector,
    }
}

/// Both sequences as the places of their letters' words in a table of matches.
#[derive(Default)]
pub struct Places {
    query: Vec<u32>,
    /// With column `j` at index `j + lanes`.
    target: Vec<u32>,
    /// The length of that table. Its last line is for letters that the query lacks.
    words: usize,
}

impl Places {
    pub fn new(query: Codes, target: Codes, lanes: usize) -> Result<Self> {
        let (mut letters, mut places) = (Vec::new(), Vec::new());
        query.rank_into(&mut letters, &mut places)?;
        places.iter_mut().for_each(|rank| *rank *= lanes as u32);
        let absent = u32::try_from(letters.len() * lanes).map_err(|_| {
            crate::error::Error::Invalid("the query has too many distinct letters".into())
        })?;
        let mut columns = memory::filled(absent, target.len() + 2 * lanes + 1)?;
        if let Codes::Narrow(_) = query {
            let mut place_of = [absent; 256];
            (0..)
                .zip(&letters)
                .for_each(|(rank, &code)| place_of[code as usize] = rank * lanes as u32);
            let place = |code: u32| *place_of.get(code as usize).unwrap_or(&absent);
            target.map_into(&mut columns[lanes + 1..], place);
        } else {
            let place =
                |code| letters.binary_search(&code).map_or(absent, |rank| (rank * lanes) as u32);
            target.map_into(&mut columns[lanes + 1..], place);
        }
        Ok(Self { query: places, target: columns, words: absent as usize + lanes })
    }
}

/// For each difference that a row may hold: its plus bit, and its minus bit, in lane 0.
static CARRIES: Carries = Carries([[[1; 8], [0; 8]], [[0; 8]; 2], [[0; 8], [1; 8]], [[0; 8]; 2]]);

#[repr(align(64))]
struct Carries([[[u64; 8]; 2]; 4]);

pub struct Bits;

impl SweeperKind for Bits {
    type Lane = i8;
    type Sweeper<'a> = BitSweeper<'a>;
}

pub struct BitSweeper<'a> {
    layout: &'a Layout<'a, i8>,
    strip: Strip,
    keep: Keep,
    /// For each letter, the rows of the strip that have it.
    matches: Aligned<u64>,
    frontier: Aligned<u64>,
    /// Two words a lane for each step: where the diagonal is optimal and where an insertion is, or
    /// else the horizontal differences.
    trace: Aligned<u64>,
    /// Where each depth's word lies among the vectors. Lane 0 is the bottom, as in the byte strips.
    slots: [usize; MOST_LANES],
}

impl<'a> StripSweeper<'a> for BitSweeper<'a> {
    type Lane = i8;

    fn new(layout: &'a Layout<'a, i8>) -> Result<Self> {
        let lanes = layout.lanes;
        let vectors = if lanes * WORD > layout.level.bits().max(64) as usize { 2 } else { 1 };
        let per_vector = lanes / vectors;
        let slot = |depth: usize| {
            depth % vectors * per_vector + (per_vector - 1).saturating_sub(depth / vectors)
        };
        Ok(Self {
            layout,
            strip: Strip::default(),
            keep: Keep::default(),
            matches: Aligned::filled(0, layout.places.words)?,
            frontier: Aligned::filled(0, FRONTIER_WORDS * lanes)?,
            trace: Aligned::filled(0, 2 * lanes * SPAN_STEPS)?,
            slots: std::array::from_fn(slot),
        })
    }

    fn select(&mut self, strip: Strip, keep: Keep) {
        let (query, matches) = (&self.layout.places.query, &mut *self.matches);
        if matches.len() <= self.strip.height {
            matches.fill(0);
        } else {
            for (places, slot) in
                query[self.strip.top..self.strip.bottom()].chunks(WORD).zip(self.slots)
            {
                places.iter().for_each(|&place| matches[place as usize + slot] = 0);
            }
        }
        for (places, slot) in query[strip.top..strip.bottom()].chunks(WORD).zip(self.slots) {
            for (bit, &place) in places.iter().enumerate() {
                matches[place as usize + slot] |= 1 << bit;
            }
        }
        (self.strip, self.keep) = (strip, keep);
    }

    fn rewind(&mut self, _: &Window<i8>, left: Option<&[i8]>) {
        if let Some(left) = left {
            return self.frontier_mut().copy_from_slice(left);
        }
        let is_free = self.layout.left_of(&self.strip, self.strip.top + 1) != 0;
        self.frontier.fill(0);
        self.frontier[..self.layout.lanes].fill(if is_free { 0 } else { u64::MAX });
    }

    fn advance(&mut self, steps: Range<usize>, row: &mut Window<i8>) {
        let (lanes, last_row) = (self.layout.lanes, self.strip.height - 1);
        let (depth, bit) = (last_row / WORD, last_row % WORD);
        for first in steps.clone().step_by(SPAN_STEPS) {
            let span = first..steps.end.min(first + SPAN_STEPS);
            self.run::<false>(span.clone(), row);
            // Reading the last row in the hot loop would wait for each store.
            let behind = row.index(first) - depth;
            let (slot, held) = (self.slots[depth], &mut row.scores[behind..][..span.len()]);
            // In all strips but the last, the shift is a constant.
            if bit == WORD - 1 {
                read_row(&self.trace, lanes, slot, WORD - 1, held);
            } else {
                read_row(&self.trace, lanes, slot, bit, held);
            }
        }
    }

    fn walk(
        &mut self,
        steps: Range<usize>,
        row: &mut Window<i8>,
        walker: &mut Walker,
    ) -> Result<()> {
        let (lanes, top, first) = (self.layout.lanes, self.strip.top, steps.start);
        self.trace.resize_as_is(steps.len().max(SPAN_STEPS) * 2 * lanes)?;
        self.run::<true>(steps, row);
        let (trace, slots) = (&*self.trace, &self.slots);
        walker.walk(|i, j| {
            let row = i.checked_sub(top + 1)?;
            let at =
                (j + row / WORD).checked_sub(first)? * 2 * lanes + slots[row / WORD % MOST_LANES];
            let bit = |word: u64| (word >> (row % WORD) & 1) as u8;
            Some((bit(trace[at]) * flag::DIAGONAL) | (bit(trace[at + lanes]) * flag::INSERTION))
        })
    }

    fn frontier(&self) -> &[i8] {
        bytemuck::cast_slice(&self.frontier)
    }

    fn frontier_mut(&mut self) -> &mut [i8] {
        bytemuck::cast_slice_mut(&mut self.frontier)
    }

    fn held_in_column(&self, frontier: &[i8], row: usize) -> i8 {
        let bit = |slot: usize| {
            let word: u64 =
                bytemuck::pod_read_unaligned(bytemuck::cast_slice(&frontier[8 * slot..][..8]));
            (word >> (row % WORD) & 1) as i8
        };
        let slot = self.slots[row / WORD];
        1 - bit(slot) + bit(self.layout.lanes + slot)
    }

    fn gap_in_column(&self, _: usize) -> i8 {
        unreachable!("unit costs have no end gaps")
    }

    fn peak(&self) -> Option<&Peak<i8>> {
        None
    }

    fn peak_mut(&mut self) -> Option<&mut Peak<i8>> {
        None
    }
}

impl BitSweeper<'_> {
    /// Sweeps `steps`, masking only those at which a lane is outside the strip.
    fn run<const TRACED: bool>(&mut self, steps: Range<usize>, row: &Window<i8>) {
        fn on<I: Isa, const TRACED: bool>(isa: I, span: BitSpan<TRACED>) {
            if span.sweeper.layout.lanes == <U64s<I>>::LANES {
                span.run::<U64s<I>, 1>(isa.token());
            } else {
                span.run::<U64s<I>, 2>(isa.token());
            }
        }
        let start = (self.strip.first + self.layout.lanes - 1).clamp(steps.start, steps.end);
        let end = if self.keep.last_column { self.strip.last + 1 } else { steps.end };
        let end = end.clamp(start, steps.end);
        for (part, masked) in
            [(steps.start..start, true), (start..end, false), (end..steps.end, true)]
        {
            let (level, lanes) = (self.layout.level, self.layout.lanes);
            let span = BitSpan::<TRACED> {
                traced: part.start - steps.start,
                steps: part,
                masked,
                sweeper: self,
                row,
            };
            match lanes {
                _ if span.steps.is_empty() => {}
                1 => span.run::<u64, 1>(()),
                _ => dispatch!(level, on(span)),
            }
        }
    }
}

/// Turns one bit of the horizontal differences of each step into what a row holds.
#[inline(always)]
fn read_row(trace: &[u64], lanes: usize, slot: usize, bit: usize, row: &mut [i8]) {
    assert!(slot < lanes && lanes <= MOST_LANES);
    for (held, words) in row.iter_mut().zip(trace.chunks_exact(2 * lanes)) {
        *held = 1 - (words[slot] >> bit & 1) as i8 + (words[lanes + slot] >> bit & 1) as i8;
    }
}

struct BitSpan<'p, 'a, const TRACED: bool> {
    sweeper: &'p mut BitSweeper<'a>,
    row: &'p Window<i8>,
    steps: Range<usize>,
    masked: bool,
    /// The steps already in the trace.
    traced: usize,
}

impl<const TRACED: bool> BitSpan<'_, '_, TRACED> {
    fn run<W: Words<Word = u64>, const N: usize>(self, token: W::Token) {
        if self.masked {
            W::enter(
                token,
                #[inline(always)]
                || self.sweep::<W, N, true>(token),
            );
        } else {
            W::enter(
                token,
                #[inline(always)]
                || self.sweep::<W, N, false>(token),
            );
        }
    }

    #[inline(always)]
    fn sweep<W: Words<Word = u64>, const N: usize, const MASKED: bool>(self, token: W::Token) {
        let BitSweeper { layout, strip, matches, frontier, trace, .. } = self.sweeper;
        let (lanes, count, first) = (N * W::LANES, self.steps.len(), self.steps.start);
        let depth_of = |x: usize, lane: usize| (W::LANES - 1 - lane) * N + x;
        let (matches, targets) =
            (&**matches, &layout.places.target[first + 1..][..count + lanes - 1]);
        let trace = &mut trace[self.traced * 2 * lanes..][..count * 2 * lanes];
        let row = &self.row.scores[self.row.index(first)..][..count];

        let zero = W::from_fn(token, |_| 0);
        let [mut left, mut carried] = [[Deltas { plus: zero, minus: zero }; N]; 2];
        // Loops any less plain are not unrolled, and then the state stays in memory.
        let frontier = &mut frontier[..FRONTIER_WORDS * lanes];
        for x in 0..N {
            let (plus, minus) = (&frontier[x * W::LANES..], &frontier[lanes + x * W::LANES..]);
            left[x] = Deltas { plus: W::load(token, plus), minus: W::load(token, minus) };
            let (plus, minus) = (&plus[2 * lanes..], &minus[2 * lanes..]);
            carried[x] = Deltas { plus: W::load(token, plus), minus: W::load(token, minus) };
        }
        for (step, (&held, trace)) in row.iter().zip(trace.chunks_exact_mut(2 * lanes)).enumerate()
        {
            let [plus, minus] = &CARRIES.0[held as usize % 4];
            let mut carry = Deltas {
                plus: carried[N - 1].plus.shift_down(W::load(token, plus)),
                minus: carried[N - 1].minus.shift_down(W::load(token, minus)),
            };
            for x in 0..N {
                let mut equal = zero;
                // Lane by lane, so that each is one load that blends in place.
                for lane in 0..W::LANES {
                    // SAFETY: `targets` reaches the top lane of the last step, and each place in it
                    // is followed by a word for every lane in `matches`.
                    let words = unsafe {
                        let place = *targets.get_unchecked(step + lanes - 1 - depth_of(x, lane));
                        matches
                            .get_unchecked(place as usize + x * W::LANES..)
                            .get_unchecked(..W::LANES)
                    };
                    let words = W::load(token, words);
                    equal = if lane == 0 { words } else { equal.with_lane_of(token, lane, words) };
                }
                let mut column = advance(left[x], equal, carry);
                if MASKED {
                    let inside = W::from_fn(
                        token,
                        #[inline(always)]
                        |lane| {
                            let j = (first + step).wrapping_sub(depth_of(x, lane));
                            if (strip.first..=strip.last).contains(&j) { u64::MAX } else { 0 }
                        },
                    );
                    column.vertical.plus = W::blend(inside, column.vertical.plus, left[x].plus);
                    column.vertical.minus = W::blend(inside, column.vertical.minus, left[x].minus);
                }
                let (kept, also_kept) = if TRACED {
                    (column.diagonal, column.vertical.plus)
                } else {
                    (column.horizontal.plus, column.horizontal.minus)
                };
                kept.store(&mut trace[x * W::LANES..]);
                also_kept.store(&mut trace[lanes + x * W::LANES..]);
                left[x] = column.vertical;
                carry = std::mem::replace(&mut carried[x], column.carry());
            }
        }
        for x in 0..N {
            left[x].plus.store(&mut frontier[x * W::LANES..]);
            left[x].minus.store(&mut frontier[lanes + x * W::LANES..]);
            carried[x].plus.store(&mut frontier[2 * lanes + x * W::LANES..]);
            carried[x].minus.store(&mut frontier[3 * lanes + x * W::LANES..]);
        }
    }
}
