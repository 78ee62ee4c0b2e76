//! The latest fronts, and the step from them to the next.
//!
//! The table is taken to go on beyond the sequences, with letters that match nothing, so no column
//! needs clamping. A column that was reached at one loss is reached at any greater, so whatever an
//! earlier front left in a line is true, and nothing needs clearing.

use std::ops::Range;

use crate::error::Result;
use crate::runtime::memory::Aligned;
use crate::runtime::simd::Vector;

const NOWHERE: i32 = i32::MIN / 2;
/// Places at either end of a line that only the spare lanes of a vector reach.
pub const MARGIN: usize = 32;

/// How many fronts lie between a cell and the one that each kind of step leaves from.
#[derive(Clone, Copy)]
pub struct Lags {
    pub mismatch: usize,
    /// For a new gap and for a longer one: of insertions and of deletions, in one piece after another.
    pub gaps: [(usize, usize); 4],
    /// How many of `gaps` are in use.
    pub kinds: usize,
}

impl Lags {
    /// The fronts to keep.
    pub fn depth(&self) -> usize {
        1 + self.gaps[..self.kinds].iter().fold(self.mismatch, |most, gap| most.max(gap.0))
    }

    fn lines(&self) -> usize {
        self.depth() + self.gaps[..self.kinds].iter().map(|gap| gap.1 + 1).sum::<usize>()
    }
}

/// The lines of one kind, of which the oldest is written over.
#[derive(Clone, Copy, Default)]
struct Cycle {
    first: usize,
    count: usize,
    newest: usize,
}

impl Cycle {
    #[inline(always)]
    fn line(self, ago: usize) -> usize {
        self.first + self.newest + if self.newest < ago { self.count } else { 0 } - ago
    }

    #[inline(always)]
    fn turn(&mut self) {
        self.newest = if self.newest + 1 == self.count { 0 } else { self.newest + 1 };
    }
}

/// A line has the furthest column on every diagonal: of any path, or of those that end in one kind
/// of gap.
pub struct Ring {
    lines: Aligned<i32>,
    width: usize,
    lags: Lags,
    best: Cycle,
    gaps: [Cycle; 4],
    /// For each line of `best`, the places of the diagonals that were not dropped.
    live: Vec<Range<usize>>,
}

/// Later than any place, so that it adds nothing to a union of ranges.
#[expect(clippy::reversed_empty_ranges)]
pub const NO_PLACES: Range<usize> = usize::MAX / 2..0;

#[inline(always)]
pub fn union(a: &Range<usize>, b: &Range<usize>) -> Range<usize> {
    a.start.min(b.start)..a.end.max(b.end)
}

impl Ring {
    /// What [`Ring::new`] allocates.
    pub fn cells(lags: &Lags, width: usize) -> usize {
        lags.lines() * width.next_multiple_of(16)
    }

    pub fn new(lags: Lags, width: usize) -> Result<Self> {
        let (best, mut gaps) =
            (Cycle { count: lags.depth(), ..Cycle::default() }, [Cycle::default(); 4]);
        let mut first = best.count;
        for (cycle, (_, longer)) in gaps.iter_mut().zip(lags.gaps).take(lags.kinds) {
            *cycle = Cycle { first, count: longer + 1, newest: 0 };
            first += cycle.count;
        }
        let lines = Aligned::filled(NOWHERE, Self::cells(&lags, width))?;
        Ok(Self {
            lines,
            width: width.next_multiple_of(16),
            lags,
            best,
            gaps,
            live: vec![NO_PLACES; best.count],
        })
    }

    #[inline(always)]
    pub fn newest_line(&mut self) -> &mut [i32] {
        &mut self.lines[self.best.newest * self.width..][..self.width]
    }

    /// Keeps these places of the newest front, turns to the next loss, and gives the places that
    /// any kept diagonal leads to.
    #[inline(always)]
    pub fn turn<const KINDS: usize>(&mut self, kept: Range<usize>) -> Range<usize> {
        self.live[self.best.newest] = if kept.is_empty() { NO_PLACES } else { kept };
        self.best.turn();
        let (live, mut gaps) = (|ago: usize| &self.live[self.best.line(ago)], NO_PLACES);
        for (cycle, (new, longer)) in self.gaps.iter_mut().zip(self.lags.gaps).take(KINDS) {
            cycle.turn();
            gaps = union(&gaps, &union(live(new), live(longer)));
        }
        union(&(gaps.start - 1..gaps.end + 1), &union(live(1), live(self.lags.mismatch)))
    }

    /// Makes the newest front unreached at this place, so that no path crosses it.
    #[inline(always)]
    pub fn block(&mut self, place: usize) {
        for cycle in std::iter::once(&self.best).chain(&self.gaps[..self.lags.kinds]) {
            self.lines[cycle.line(0) * self.width + place] = NOWHERE;
        }
    }

    /// Computes the newest front at `places`. `slide` is given up to 64 columns at a time, with the
    /// place of the first and a bit for each that has changed.
    #[inline(always)]
    pub fn advance<V: Vector<Lane = i32>, const KINDS: usize>(
        &mut self,
        token: V::Token,
        places: Range<usize>,
        mut slide: impl FnMut(&mut [i32], usize, u64),
    ) {
        let first = places.start / V::LANES * V::LANES;
        let count = (places.end - first).next_multiple_of(V::LANES);
        assert!(first > 0 && first + count < self.width && KINDS == self.lags.kinds);
        let (width, lines) = (self.width, self.lines.as_mut_ptr());
        let start = |cycle: Cycle, ago: usize| lines.wrapping_add(cycle.line(ago) * width + first);
        let (best, held, paired) =
            (start(self.best, 0), start(self.best, 1), start(self.best, self.lags.mismatch));
        let mut gaps = [[best; 3]; KINDS];
        for (kind, (lines, (new, longer))) in gaps.iter_mut().zip(self.lags.gaps).enumerate() {
            // An insertion comes from the diagonal above, and a deletion from the one below.
            let from = |line: *mut i32| line.wrapping_offset([1, -1][kind % 2]);
            *lines = [
                start(self.gaps[kind], 0),
                from(start(self.best, new)),
                from(start(self.gaps[kind], longer)),
            ];
        }

        let (one, none) = (V::splat(token, 1), V::splat(token, -1));
        let (mut changed, mut x) = (0, 0);
        while x < count {
            let at = |line: *mut i32| {
                // SAFETY: each pointer is at most one place from `first` in a line of the ring, so by
                // the assertion a vector at `x < count` lies in that line. The slice is not kept.
                V::load(token, unsafe { std::slice::from_raw_parts(line.add(x), V::LANES) })
            };
            let put = |vector: V, line: *mut i32| {
                // SAFETY: as above.
                vector.store(unsafe { std::slice::from_raw_parts_mut(line.add(x), V::LANES) })
            };
            let (old, mut new) = (at(held), at(paired).add(one));
            for (kind, &[own, opened, extended]) in gaps.iter().enumerate() {
                let gap = at(opened).max(at(extended));
                let gap = if kind % 2 == 0 { gap } else { gap.add(one) };
                put(gap, own);
                new = new.max(gap);
            }
            // Unreached places creep up by one a step, and stay far below 0.
            changed |= V::bits(new.exceeds(old.max(none))) << (x % 64);
            put(new.max(old), best);
            x += V::LANES;
            // Most small losses are those of no path, and change nothing.
            if (x % 64 == 0 || x == count) && changed != 0 {
                let word = (x - 1) / 64 * 64;
                // SAFETY: these places of the newest line were just written, and nothing else refers to them.
                let written = unsafe { std::slice::from_raw_parts_mut(best.add(word), x - word) };
                slide(written, first + word, std::mem::take(&mut changed));
            }
        }
    }
}
