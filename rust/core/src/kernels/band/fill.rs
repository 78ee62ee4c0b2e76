//! The band kernel's hot loop.

use std::ops::Range;

use super::borders::Borders;
use super::letters::BandLetters;
use super::{lanes_used, turns};
use crate::error::Result;
use crate::kernels::recurrence::{Absolute, Edge, Form, LaneGaps, Peak, Recurrence, local_zero};
use crate::kernels::traceback::flag;
use crate::model::{End, Problem, Substitution};
use crate::runtime::Progress;
use crate::runtime::simd::{
    I16s, I16x8, I32s, I32x4, Isa, Lane, Level, MAX_LANES, Vector, dispatch,
};

/// Turns whose substitution scores are prepared together.
const BATCH_TURNS: usize = 256;

pub struct BandTask<'a, T> {
    pub problem: Problem<'a, i64>,
    /// Takes `lanes_used` flags a phase. Empty if no path is wanted.
    pub trace: &'a mut [T],
    pub progress: &'a Progress<'a>,
}

pub trait BandLane: Lane<Number = i64> {
    fn fill(level: Level, task: BandTask<Self>) -> Result<Option<End<i64>>>;
}

macro_rules! band_lane {
    ($lane:ty, $short:ident, $full:ident) => {
        impl BandLane for $lane {
            fn fill(level: Level, task: BandTask<Self>) -> Result<Option<End<i64>>> {
                fn on<I: Isa>(isa: I, task: BandTask<$lane>) -> Result<Option<End<i64>>> {
                    let used = lanes_used(&task.problem.shape);
                    if const { <$full<I>>::LANES * <$lane>::BITS as usize > 256 } {
                        run::<$full<I>, 2>(isa.token(), task)
                    } else if used <= <$short<I>>::LANES {
                        run::<$short<I>, 1>(isa.token(), task)
                    } else if const { <$lane>::BITS == 16 && <$full<I>>::LANES == 16 } && used <= 16
                    {
                        run::<$full<I>, 1>(isa.token(), task)
                    } else {
                        run::<$full<I>, 2>(isa.token(), task)
                    }
                }
                let narrow = level.up_to_256_bits();
                let is_narrow = super::fits(&task.problem.shape, narrow, <$lane>::BITS);
                let level = if is_narrow { narrow } else { level };
                dispatch!(level, on(task))
            }
        }
    };
}

band_lane!(i16, I16x8, I16s);
band_lane!(i32, I32x4, I32s);

fn run<V: Vector<Lane: BandLane>, const N: usize>(
    token: V::Token,
    task: BandTask<V::Lane>,
) -> Result<Option<End<i64>>> {
    if Form::absolute(&task.problem.shape) == Form::Local {
        fill::<V, Absolute<V, true, true, false>, N>(token, task)
    } else if task.problem.scheme.gap().open == 0 {
        fill::<V, Absolute<V, false, false, false>, N>(token, task)
    } else {
        fill::<V, Absolute<V, false, true, false>, N>(token, task)
    }
}

/// One anti-diagonal, in `N` vectors.
#[derive(Clone, Copy)]
pub struct AntiDiagonal<V, const N: usize> {
    pub scores: [V; N],
    pub insertions: [V; N],
    pub deletions: [V; N],
}

fn fill<V: Vector<Lane: BandLane>, R: Recurrence<V>, const N: usize>(
    token: V::Token,
    BandTask { problem, trace, progress }: BandTask<V::Lane>,
) -> Result<Option<End<i64>>> {
    let shape = problem.shape;
    let (used, turns, per_turn) = (lanes_used(&shape), turns(&shape), 2 * N * V::LANES);
    let letters = BandLetters::new(&problem)?;
    let mut borders = Borders::new(&problem)?;
    let mut peak = Peak::new(shape);
    let mut substitutions = Vec::new();
    let unreachable = [V::splat(token, V::Lane::UNREACHABLE); N];
    let mut state = BandState::<V, R, N> {
        token,
        recurrence: R::new(token, LaneGaps::of(problem.scheme, R::FORM)),
        ceilings: [ceiling::<V, N>(token, used), ceiling::<V, N>(token, shape.band.width() / 2)],
        low: shape.band.low,
        used,
        corners: [unreachable; 2],
        steps: [[V::splat(token, Default::default()); N]; 2],
        wave: AntiDiagonal { scores: unreachable, insertions: unreachable, deletions: unreachable },
    };

    let mut turn = turns.start;
    while turn < turns.end {
        let inner = borders.inner_turns.clone();
        let limit = [inner.start, inner.end].into_iter().find(|&limit| limit > turn);
        let batch = turn..limit.unwrap_or(turns.end).min(turns.end).min(turn + BATCH_TURNS);
        let trace = trace.get_mut((turn - turns.start) * 2 * used..).unwrap_or_default();
        // Each arm is a function of its own, so that the inner ones keep the band in registers.
        macro_rules! advance {
            ($scores:expr, $trace:expr, $borders:expr) => {
                V::enter(
                    token,
                    #[inline(always)]
                    || state.advance(batch.clone(), $scores, $trace, &mut peak, $borders),
                )
            };
        }
        macro_rules! compared {
            () => {
                letters.comparer::<V, N>(token, batch.clone()).expect("letters are compared")
            };
        }
        macro_rules! tabulated {
            () => {{
                substitutions
                    .resize(substitutions.len().max(batch.len() * per_turn), Default::default());
                letters.score::<V, N>(token, batch.clone(), &mut substitutions);
                reader::<V, N>(token, &substitutions)
            }};
        }
        let compares = matches!(problem.scheme.substitution, Substitution::Equality { .. });
        let is_traced = !trace.is_empty();
        match (inner.contains(&turn), compares, is_traced) {
            (false, ..) => advance!(tabulated!(), is_traced.then_some(trace), Some(&mut borders)),
            (true, false, _) => advance!(tabulated!(), is_traced.then_some(trace), None),
            (true, true, false) => advance!(compared!(), None, None),
            (true, true, true) => advance!(compared!(), Some(trace), None),
        }
        if peak.has_overflowed() {
            return Ok(None);
        }
        progress.tick(batch.len() * per_turn)?;
        turn = batch.end;
    }
    Ok(Some(if shape.mode.end.is_anywhere() { peak.end() } else { borders.end }))
}

struct BandState<V: Vector, R, const N: usize> {
    token: V::Token,
    recurrence: R,
    /// For each phase, what keeps the lanes whose diagonal is outside the band unreachable.
    ceilings: [[V; N]; 2],
    low: isize,
    used: usize,
    /// Each phase's scores of one turn ago.
    corners: [[V; N]; 2],
    /// The diagonal steps that lead back from each of those cells.
    steps: [[V; N]; 2],
    wave: AntiDiagonal<V, N>,
}

impl<V: Vector<Lane: BandLane>, R: Recurrence<V>, const N: usize> BandState<V, R, N> {
    #[inline(always)]
    fn advance(
        &mut self,
        turns: Range<usize>,
        scores_of: impl Fn(usize) -> [[V; N]; 2],
        trace: Option<&mut [V::Lane]>,
        peak: &mut Peak<V::Lane>,
        mut borders: Option<&mut Borders<V::Lane>>,
    ) {
        let (token, lanes) = (self.token, V::LANES);
        let unreachable = V::splat(token, V::Lane::UNREACHABLE);
        let Self { recurrence, ceilings, low, used, mut corners, mut steps, mut wave, .. } = *self;
        let cell_of = |turn: usize, phase: usize, lane: usize| {
            (turn as isize - lane as isize, (turn + phase + lane) as isize + low)
        };
        let step = V::splat(token, V::Lane::from_small(flag::STEP.into()));
        let most_steps = V::splat(token, V::Lane::from_small(512 * isize::from(flag::STEP)));
        let no_steps = V::splat(token, Default::default());
        // A batch of turns cannot make a count wrap that starts no higher than this.
        for count in steps.as_flattened_mut() {
            *count = count.min(most_steps);
        }
        // Away from the borders, each diagonal keeps its best score and the first turn that had it.
        let (mut bests, mut best_turns, mut now) =
            ([[unreachable; N]; 2], [[no_steps; N]; 2], no_steps);
        let (mut traced, is_traced, trace) = (0, trace.is_some(), trace.unwrap_or_default());
        assert!(!is_traced || turns.len() * 2 * used + N * lanes <= trace.len());
        for index in 0..turns.len() {
            let (turn, substitutions) = (turns.start + index, scores_of(index));
            for phase in 0..2 {
                let before = wave;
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
                    let cell = recurrence.cell::<true>(
                        substitutions[phase][x],
                        corners[phase][x],
                        Edge { score: unreachable, gap: deletion },
                        Edge { score: unreachable, gap: insertion },
                    );
                    // Only an insertion leads back from the lanes beyond the band.
                    wave.insertions[x] = cell.bottom.gap.min(ceilings[phase][x]);
                    wave.scores[x] = if R::FORM == Form::Local {
                        cell.right.score.min(ceilings[phase][x])
                    } else {
                        cell.right.score
                    };
                    wave.deletions[x] = cell.right.gap;
                    if is_traced {
                        let (score, paired) = (cell.right.score, substitutions[phase][x]);
                        let mut goes_on = score.equals(corners[phase][x].add_clamped(paired));
                        if R::FORM == Form::Local {
                            goes_on = goes_on & score.exceeds(V::splat(token, local_zero()));
                        }
                        steps[phase][x] = V::select(goes_on, steps[phase][x].add(step), no_steps);
                        // The next phase writes over the lanes that are not used.
                        let at = traced + x * lanes;
                        // SAFETY: asserted above for the last vector of the last phase.
                        let slots = unsafe { trace.get_unchecked_mut(at..at + lanes) };
                        cell.flags.add(steps[phase][x]).store(slots);
                    }
                }
                traced += used;
                let first_cell = cell_of(turn, phase, 0);
                if let Some(borders) = &mut borders {
                    wave = borders.patch(token, wave, first_cell);
                }
                corners[phase] = wave.scores;
                if R::FORM == Form::Local && borders.is_some() {
                    let threshold = V::splat(token, peak.threshold(first_cell.1));
                    for x in 0..N {
                        peak.offer(wave.scores[x], threshold, |lane| {
                            cell_of(turn, phase, x * lanes + lane)
                        });
                    }
                } else if R::FORM == Form::Local {
                    for x in 0..N {
                        let improves = wave.scores[x].exceeds(bests[phase][x]);
                        best_turns[phase][x] = V::select(improves, now, best_turns[phase][x]);
                        bests[phase][x] = bests[phase][x].max(wave.scores[x]);
                    }
                }
            }
            now = now.add(V::splat(token, V::Lane::from_small(1)));
        }
        if R::FORM == Form::Local && borders.is_none() {
            for (phase, x) in (0..2 * N).map(|vector| (vector / N, vector % N)) {
                let mut indices = [V::Lane::default(); MAX_LANES];
                best_turns[phase][x].store(&mut indices);
                peak.offer(bests[phase][x], V::splat(token, peak.threshold(0)), |lane| {
                    cell_of(
                        turns.start + indices[lane].to_number() as usize,
                        phase,
                        x * lanes + lane,
                    )
                });
            }
        }
        (self.wave, self.corners, self.steps) = (wave, corners, steps);
    }
}

/// Reads back the scores of each turn that [`BandLetters::score`] wrote.
#[inline(always)]
fn reader<V: Vector, const N: usize>(
    token: V::Token,
    written: &[V::Lane],
) -> impl Fn(usize) -> [[V; N]; 2] {
    #[inline(always)]
    move |turn| {
        let written = &written[turn * 2 * N * V::LANES..][..2 * N * V::LANES];
        let mut scores = [[V::load(token, written); N]; 2];
        for (x, vector) in scores.as_flattened_mut().iter_mut().enumerate() {
            *vector = V::load(token, &written[x * V::LANES..]);
        }
        scores
    }
}

/// No limit in the first `count` lanes, and "unreachable" in the others.
#[inline(always)]
fn ceiling<V: Vector, const N: usize>(token: V::Token, count: usize) -> [V; N] {
    let mut limits = [V::Lane::UNREACHABLE; MAX_LANES];
    limits[..count].fill(V::Lane::MAX);
    let mut vectors = [V::load(token, &limits); N];
    for (x, vector) in vectors.iter_mut().enumerate() {
        *vector = V::load(token, &limits[x * V::LANES..]);
    }
    vectors
}
