//! The band kernel: a band narrow enough to stay in one or two registers.
//!
//! Cells of one anti-diagonal do not depend on each other, and lie on every second diagonal of the
//! band. So each turn of the loop has two phases. At turn `t`, lane `x` fills
//!
//! ```text
//! even phase:  i = t - x,  j = t + low + x        on diagonal low + 2x
//! odd phase:   i = t - x,  j = t + low + x + 1    on diagonal low + 2x + 1
//! ```
//!
//! A cell's corner is the same lane of the same phase one turn ago. One of its other neighbours is
//! the same lane of the phase before, and one is a lane away.

use crate::memory;
use crate::problem::{End, Problem, Shape};
use crate::recurrence::{Absolute, Edge, Form, Gaps, Peak, Recurrence, local_zero};
use crate::scoring::Substitution;
use crate::simd::{I16s, I16x8, I32s, I32x4, Isa, Lane, MAX_LANES, Vector, dispatch};
use crate::traceback::Walker;
use crate::{Level, Path, Plan, Result, Watch};

/// Turns whose substitution scores are prepared together.
const BATCH_TURNS: usize = 64;

/// Whether the kernel can hold this band.
pub fn fits(shape: &Shape, level: Level, lane_bits: u32) -> bool {
    matches!(lane_bits, 16 | 32) && lanes_used(shape) <= 2 * level.lanes(lane_bits)
}

/// What [`align`] keeps, beyond memory linear in the lengths.
pub fn traceback_bytes(shape: &Shape, lane_bits: u32) -> usize {
    turns(shape).len() * 2 * lanes_used(shape) * (lane_bits as usize / 8)
}

/// The best end cell, or `None` if the lanes overflowed.
pub fn best_end<T: BandLane>(
    problem: Problem<i64>,
    plan: &Plan,
    watch: &Watch,
) -> Result<Option<End<i64>>> {
    T::fill(plan.level, Task { problem, trace: &mut [], watch })
}

/// The best score and its path, or `None` if the lanes overflowed.
pub fn align<T: BandLane>(
    problem: Problem<i64>,
    plan: &Plan,
    watch: &Watch,
) -> Result<Option<(i64, Path)>> {
    let (used, turns) = (lanes_used(&problem.shape), turns(&problem.shape));
    let mut trace = memory::filled(T::default(), turns.len() * 2 * used + MAX_LANES)?;
    let task = Task { problem, trace: &mut trace, watch };
    let Some(end) = T::fill(plan.level, task)? else { return Ok(None) };
    let mut walker = Walker::new(end.i, end.j);
    walker.walk(|i, j| {
        let diagonal = (j as isize - i as isize - problem.shape.band.low) as usize;
        let (lane, phase) = (diagonal / 2, diagonal % 2);
        Some(trace[((i + lane - turns.start) * 2 + phase) * used + lane].to_flags())
    });
    Ok(Some((end.score, walker.finish(&problem))))
}

fn lanes_used(shape: &Shape) -> usize {
    shape.band.width().div_ceil(2)
}

/// The turns that touch the table.
fn turns(shape: &Shape) -> std::ops::Range<usize> {
    let last_row = shape.rows.min((shape.columns as isize - shape.band.low) as usize);
    (-shape.band.high).max(0) as usize..last_row + lanes_used(shape)
}

pub struct Task<'a, T> {
    problem: Problem<'a, i64>,
    /// Takes `lanes_used` flags a phase. Empty if no path is wanted.
    trace: &'a mut [T],
    watch: &'a Watch<'a>,
}

pub trait BandLane: Lane<Number = i64> {
    fn fill(level: Level, task: Task<Self>) -> Result<Option<End<i64>>>;
}

macro_rules! band_lane {
    ($lane:ty, $short:ident, $full:ident) => {
        impl BandLane for $lane {
            fn fill(level: Level, task: Task<Self>) -> Result<Option<End<i64>>> {
                fn on<I: Isa>(isa: I, task: Task<$lane>) -> Result<Option<End<i64>>> {
                    if lanes_used(&task.problem.shape) <= <$short<I>>::LANES {
                        run::<$short<I>, 1>(isa.token(), task)
                    } else {
                        run::<$full<I>, 2>(isa.token(), task)
                    }
                }
                dispatch!(level, on(task))
            }
        }
    };
}

band_lane!(i16, I16x8, I16s);
band_lane!(i32, I32x4, I32s);

fn run<V: Vector<Lane: BandLane>, const N: usize>(
    token: V::Token,
    task: Task<V::Lane>,
) -> Result<Option<End<i64>>> {
    if task.problem.shape.local {
        V::enter(
            token,
            #[inline(always)]
            || fill::<V, Absolute<V, true>, N>(token, task),
        )
    } else {
        V::enter(
            token,
            #[inline(always)]
            || fill::<V, Absolute<V, false>, N>(token, task),
        )
    }
}

/// One anti-diagonal, in `N` vectors.
#[derive(Clone, Copy)]
struct Wave<V, const N: usize> {
    scores: [V; N],
    insertions: [V; N],
    deletions: [V; N],
}

#[inline(always)]
fn fill<V: Vector<Lane: BandLane>, R: Recurrence<V>, const N: usize>(
    token: V::Token,
    Task { problem, trace, watch }: Task<V::Lane>,
) -> Result<Option<End<i64>>> {
    let shape = problem.shape;
    let (used, turns, lanes) = (lanes_used(&shape), turns(&shape), V::LANES);
    let recurrence = R::new(token, Gaps::of(problem.scheme));
    let unreachable = V::splat(token, V::Lane::UNREACHABLE);
    let in_band =
        [lanes_below::<V, N>(token, used), lanes_below::<V, N>(token, shape.band.width() / 2)];
    let letters = Letters::new(&problem)?;
    let mut borders = Borders::new(&problem)?;
    let mut peak = Peak::new(shape);
    let mut substitutions = vec![V::Lane::default(); BATCH_TURNS * 2 * N * lanes];
    let mut corners = [[unreachable; N]; 2];
    let mut wave = Wave { scores: corners[0], insertions: corners[0], deletions: corners[0] };

    for first_turn in turns.clone().step_by(BATCH_TURNS) {
        let batch = first_turn..turns.end.min(first_turn + BATCH_TURNS);
        letters.score::<V, N>(token, batch.clone(), &mut substitutions);
        for (turn, substitutions) in batch.zip(substitutions.chunks_exact(2 * N * lanes)) {
            for phase in 0..2 {
                let before = wave;
                let first_cell = (turn as isize, turn as isize + shape.band.low + phase as isize);
                for x in 0..N {
                    let (mut deletion, mut insertion) = (before.deletions[x], before.insertions[x]);
                    if phase == 0 {
                        deletion = deletion.shift_up(if x > 0 {
                            before.deletions[x - 1]
                        } else {
                            unreachable
                        });
                    } else {
                        insertion = insertion.shift_down(if x + 1 < N {
                            before.insertions[x + 1]
                        } else {
                            unreachable
                        });
                    }
                    let cell = recurrence.cell(
                        V::load(token, &substitutions[(phase * N + x) * lanes..]),
                        corners[phase][x],
                        Edge { score: unreachable, gap: deletion },
                        Edge { score: unreachable, gap: insertion },
                    );
                    // Only an insertion leads back from the lanes beyond the band.
                    wave.insertions[x] = V::select(in_band[phase][x], cell.bottom.gap, unreachable);
                    wave.scores[x] = V::select(in_band[phase][x], cell.right.score, unreachable);
                    wave.deletions[x] = cell.right.gap;
                    if !trace.is_empty() {
                        // The next phase writes over the lanes that are not used.
                        cell.flags.store(
                            &mut trace[((turn - turns.start) * 2 + phase) * used + x * lanes..],
                        );
                    }
                }
                if !borders.inner_turns.contains(&turn) {
                    wave = borders.patch(token, wave, first_cell);
                }
                corners[phase] = wave.scores;
                if R::FORM == Form::Local {
                    let threshold = V::splat(token, peak.threshold(first_cell.1));
                    for x in 0..N {
                        peak.offer(wave.scores[x], threshold, |lane| {
                            let lane = (x * lanes + lane) as isize;
                            (first_cell.0 - lane, first_cell.1 + lane)
                        });
                    }
                }
            }
        }
        if peak.has_overflowed() {
            return Ok(None);
        }
        watch.tick(BATCH_TURNS * 2 * N * lanes)?;
    }
    Ok(Some(if shape.local { peak.end() } else { borders.end }))
}

#[inline(always)]
fn lanes_below<V: Vector, const N: usize>(token: V::Token, count: usize) -> [V::Mask; N] {
    let indices: [V::Lane; MAX_LANES] = std::array::from_fn(|x| V::Lane::from_small(x as isize));
    let count = V::splat(token, V::Lane::from_small(count as isize));
    let mut masks = [count.equals(count); N];
    for (x, mask) in masks.iter_mut().enumerate() {
        *mask = count.exceeds(V::load(token, &indices[x * V::LANES..]));
    }
    masks
}

/// Handles the few turns at either end in which lanes meet the sides of the table.
struct Borders<T> {
    shape: Shape,
    first_letter: i64,
    /// Row 0 and column 0, as far as the band reaches.
    top: Vec<T>,
    left: Vec<T>,
    /// The turns in which every cell of the band is inside the table, and none on its sides.
    inner_turns: std::ops::Range<usize>,
    end: End<i64>,
}

impl<T: BandLane> Borders<T> {
    fn new(problem: &Problem<i64>) -> Result<Self> {
        fn collect<T: BandLane>(
            local: bool,
            scores: impl Iterator<Item = i64>,
            last: isize,
        ) -> Result<Vec<T>> {
            let count = last.max(0) as usize + 1;
            let mut held = memory::with_capacity(count)?;
            held.extend(
                scores
                    .take(count)
                    .map(|score| if local { local_zero() } else { T::from_number(score) }),
            );
            Ok(held)
        }
        let (shape, used) = (problem.shape, lanes_used(&problem.shape));
        let last_column_turn = shape.columns as isize - shape.band.low - used as isize;
        Ok(Self {
            shape,
            first_letter: problem.scheme.gap_open + problem.scheme.gap_extend,
            top: collect(shape.local, problem.top_border(), shape.band.high)?,
            left: collect(shape.local, problem.left_border(), -shape.band.low)?,
            inner_turns: used.max((1 - shape.band.low).max(0) as usize)
                ..shape.rows.min(last_column_turn.max(0) as usize),
            end: problem.best_border_end(),
        })
    }

    #[inline(always)]
    fn patch<V: Vector<Lane = T>, const N: usize>(
        &mut self,
        token: V::Token,
        mut wave: Wave<V, N>,
        first_cell: (isize, isize),
    ) -> Wave<V, N> {
        let mut lanes = [[T::default(); MAX_LANES]; 3];
        let mut vectors = [&mut wave.scores, &mut wave.insertions, &mut wave.deletions];
        for (lanes, vectors) in lanes.iter_mut().zip(&vectors) {
            for x in 0..N {
                vectors[x].store(&mut lanes[x * V::LANES..]);
            }
        }
        self.patch_lanes(&mut lanes, first_cell);
        for (lanes, vectors) in lanes.iter().zip(&mut vectors) {
            for x in 0..N {
                vectors[x] = V::load(token, &lanes[x * V::LANES..]);
            }
        }
        wave
    }

    /// Writes the border over lanes on it or before it, and offers the ends among the rest.
    #[cold]
    fn patch_lanes(&mut self, lanes: &mut [[T; MAX_LANES]; 3], first_cell: (isize, isize)) {
        let [scores, insertions, deletions] = lanes;
        for x in 0..lanes_used(&self.shape) {
            let (i, j) = (first_cell.0 - x as isize, first_cell.1 + x as isize);
            if i > 0 && j > 0 {
                self.end.offer(&self.shape, i as usize, j as usize, scores[x].to_number());
                continue;
            }
            let border = match (i, j) {
                (0, 0..) => self.top.get(j as usize),
                (1.., 0) => self.left.get(i as usize),
                _ => None,
            };
            scores[x] =
                *border.filter(|_| j - i <= self.shape.band.high).unwrap_or(&T::UNREACHABLE);
            let gap = T::from_number(scores[x].to_number() - self.first_letter);
            (insertions[x], deletions[x]) = (gap, gap);
        }
    }
}

/// The two sequences, laid out so that a phase reads each as one run.
struct Letters<'a, T> {
    problem: &'a Problem<'a, i64>,
    /// Reversed, with row `i` at index `rows + MAX_LANES - i`. Empty under a table.
    query: Vec<T>,
    /// With column `j` at index `j + 2 * MAX_LANES`. Empty under a table.
    target: Vec<T>,
}

impl<'a, T: BandLane> Letters<'a, T> {
    fn new(problem: &'a Problem<'a, i64>) -> Result<Self> {
        let (mut query, mut target) = (Vec::new(), Vec::new());
        if let Substitution::Equality { .. } = problem.scheme.substitution {
            query = memory::filled(T::from_code(u32::MAX - 1), problem.shape.rows + 2 * MAX_LANES)?;
            problem.query.map_into(&mut query[MAX_LANES..], T::from_code);
            query.reverse();
            target =
                memory::filled(T::from_code(u32::MAX), problem.shape.columns + 4 * MAX_LANES + 1)?;
            problem.target.map_into(&mut target[2 * MAX_LANES + 1..], T::from_code);
        }
        Ok(Self { problem, query, target })
    }

    /// Writes `2 * N` vectors of substitution scores a turn.
    #[inline(always)]
    fn score<V: Vector<Lane = T>, const N: usize>(
        &self,
        token: V::Token,
        turns: std::ops::Range<usize>,
        out: &mut [T],
    ) {
        let Problem { query, target, scheme, shape } = self.problem;
        let turns = turns.zip(out.chunks_exact_mut(2 * N * V::LANES));
        match &scheme.substitution {
            &Substitution::Equality { same, different } => {
                let same = V::splat(token, T::from_number(same));
                let different = V::splat(token, T::from_number(different));
                for (turn, out) in turns {
                    let rows = &self.query[shape.rows + MAX_LANES - turn..][..N * V::LANES];
                    let column = (turn as isize + shape.band.low + 2 * MAX_LANES as isize) as usize;
                    let columns = &self.target[column..][..N * V::LANES + 1];
                    for (phase, x) in (0..2 * N).map(|vector| (vector / N, vector % N * V::LANES)) {
                        let equal = V::load(token, &rows[x..])
                            .equals(V::load(token, &columns[phase + x..]));
                        V::select(equal, same, different)
                            .store(&mut out[phase * N * V::LANES + x..]);
                    }
                }
            }
            Substitution::Table(table) => {
                for (turn, out) in turns {
                    for x in turn.saturating_sub(shape.rows)..lanes_used(shape).min(turn) {
                        let scores = table.row(query.at(turn - x - 1));
                        for phase in 0..2 {
                            let letter =
                                ((turn + x + phase) as isize + shape.band.low - 1) as usize;
                            if letter < shape.columns {
                                out[phase * N * V::LANES + x] =
                                    T::from_number(scores[target.at(letter) as usize]);
                            }
                        }
                    }
                }
            }
        }
    }
}
