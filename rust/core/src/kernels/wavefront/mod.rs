//! Near-identical pairs, in time that grows with the square of their differences and outside repeats
//! hardly with their length (Marco-Sola and others 2021).
//!
//! Scores become [`Losses`]. Those never fall along a diagonal, so the *front* of a loss, the
//! furthest column on each diagonal that loses no more, tells about every cell whether it does.
//! That is all that the tie rule asks.
//!
//! A heuristic pass that drops the diagonals which lag behind finds the loss of a good path. The
//! exact pass then drops only those from which no path can do as well.

mod fronts;
mod history;
mod ring;
mod slide;
mod termini;

use fronts::{FrontSearch, Pruning};
use history::History;
use ring::Lags;
use termini::Finish;

use crate::bounds::band_proof;
use crate::bounds::losses::Losses;
use crate::bounds::potential::Potential;
use crate::bounds::seeds::{LEAST_ERROR_SPACING, Seeds};
use crate::error::Result;
use crate::model::{Band, Codes, Path, Plan, Problem, Scheme};
use crate::runtime::{Number, Progress};

/// One step may lose this much, since as many fronts are kept at full width. A dearer piece of a gap
/// is left out, and the search then stops short of its price.
const MOST_STEP_LOSS: i64 = 96;
/// A front takes as long as this many cells, besides its own.
const CELLS_PER_FRONT: usize = 48;
/// Room for a dozen errors, since growing a small history takes as long as filling it.
const FRONTS_AT_FIRST: usize = 128;
/// A shorter pair seldom needs a second pass, so the first had better be the real one.
const LETTERS_WORTH_SHORT_PIECE: usize = 2000;

#[derive(Clone, Copy)]
pub struct Wavefront<'a> {
    problem: Problem<'a, i64>,
    plan: &'a Plan,
    query: &'a [u8],
    target: &'a [u8],
    losses: Losses,
    lags: Lags,
    depth: usize,
    /// The cells worth trying. A cell, with its slide along the matches, takes about one step.
    budget: usize,
    /// The loss up to which that may be enough.
    most_loss: usize,
}

/// Whether the method works on these letters and scores.
pub fn takes<N: Number>(problem: &Problem<N>) -> bool {
    let mode = problem.shape.mode;
    let fits = |losses: Losses| {
        losses.mismatch <= MOST_STEP_LOSS && (mode.keeps_to_borders() || losses.credits != [0; 2])
    };
    matches!((problem.query, problem.target), (Codes::Narrow(_), Codes::Narrow(_)))
        && problem.forbidden.is_empty()
        && Losses::of(problem).is_some_and(fits)
}

impl<'a> Wavefront<'a> {
    /// For a problem that it [`takes`].
    pub fn new(problem: &Problem<'a, i64>, plan: &'a Plan) -> Self {
        let (Codes::Narrow(query), Codes::Narrow(target), Some(losses)) =
            (problem.query, problem.target, Losses::of(problem))
        else {
            unreachable!("the planner has asked whether the wavefront takes this problem");
        };
        let gaps = [0, 1, 2, 3].map(|kind| losses.gaps[kind / 2][kind % 2]);
        let needed = if losses.gaps[0] == losses.gaps[1] { 2 } else { 4 };
        let kinds =
            gaps[..needed].iter().take_while(|gap| gap.cost(1) <= MOST_STEP_LOSS).count() / 2 * 2;
        let left_out = gaps[kinds..needed].iter().map(|gap| gap.cost(1) as usize - 1).min();
        let gaps = gaps.map(|gap| (gap.cost(1) as usize, gap.extend as usize));
        let lags = Lags { mismatch: losses.mismatch as usize, gaps, kinds };

        let every_front = || (query.len() + target.len() + 64).pow(2).saturating_mul(256);
        let budget = plan.budget.unwrap_or_else(every_front);
        // The fronts up to a loss make a diamond of `loss * loss / (2 * extend)` cells. Seeds, where
        // they work, leave a quarter of that or less.
        let extend = (gaps[0].1 + gaps[1].1).div_ceil(2);
        let affordable =
            if kinds == 0 { usize::MAX / 2 } else { budget.saturating_mul(2 * extend).isqrt() };
        let seedable = query.len().min(target.len()) / LEAST_ERROR_SPACING * lags.mismatch;
        let most_loss =
            seedable.clamp(affordable, 2 * affordable).min(budget / CELLS_PER_FRONT / 2);
        let most_loss = most_loss.min(left_out.unwrap_or(usize::MAX));
        Self {
            problem: *problem,
            plan,
            query,
            target,
            losses,
            lags,
            depth: lags.depth(),
            budget,
            most_loss,
        }
    }

    /// The best score, which is unreachable if no path will do, then with `traced` its path and the
    /// bytes kept. `None` if that is too costly to find this way.
    pub fn solve(&self, traced: bool, progress: &Progress) -> Result<Option<(i64, Path, usize)>> {
        let mut history = History::default();
        if traced {
            history.restart(FRONTS_AT_FIRST, 8 * FRONTS_AT_FIRST)?;
        }
        Ok(match self.best_finish(traced.then_some(&mut history), progress)? {
            None => None,
            Some(None) => Some((i64::UNREACHABLE, Path::default(), 0)),
            Some(Some(best)) => {
                let path = if traced { history.walk_back(self, best)? } else { Path::default() };
                Some((self.losses.score(best.total), path, history.bytes()))
            }
        })
    }

    fn is_forced(&self) -> bool {
        self.plan.budget.is_none()
    }

    /// Holds every path that loses no more.
    fn band_within(&self, loss: usize) -> Band {
        band_proof::band_for(self.problem.scheme, &self.problem.shape, self.losses.score(loss))
    }

    /// That of the empty local alignment.
    fn empty_finish(&self) -> Finish {
        Finish { total: self.losses.loss(0) as usize, j: 0, i: 0, loss: 0 }
    }

    /// The inner `None` means that no path reaches the cutoff.
    fn best_finish(
        &self,
        mut history: Option<&mut History>,
        progress: &Progress,
    ) -> Result<Option<Option<Finish>>> {
        let room = if history.is_some() {
            self.plan.traceback_bytes / size_of::<i32>()
        } else {
            usize::MAX
        };
        let allowed = self.plan.least_score.map(|least| self.losses.loss(least));
        let Ok(allowed) = allowed.map(usize::try_from).transpose() else { return Ok(Some(None)) };
        let allowed = allowed.filter(|&allowed| allowed <= self.most_loss);
        let heuristic = self.heuristic(allowed.unwrap_or(self.most_loss), room);
        if let Some(loss) =
            self.loss_in_short_piece(progress)?.filter(|&loss| loss <= heuristic.most_loss)
            && let Some(best) = self.exact_pass(
                FrontSearch { most_loss: loss, ..heuristic },
                true,
                history.as_deref_mut(),
                progress,
            )?
        {
            return Ok(Some(best));
        }
        let Some(first) = heuristic.run(history.as_deref_mut(), progress)? else { return Ok(None) };
        let Some(most_loss) = first.best.map(|good| good.total).or(allowed) else {
            return Ok(None);
        };
        if first.is_exact {
            return Ok(Some(first.best));
        }
        self.exact_pass(FrontSearch { most_loss, ..heuristic }, false, history, progress)
    }

    fn heuristic(&self, most_loss: usize, room: usize) -> FrontSearch<'_> {
        let most_cells = self.budget.saturating_mul(2);
        FrontSearch { pair: self, pruning: Pruning::Lagging, most_loss, most_cells, room }
    }

    /// Under two pieces, no less than the loss of a good path. The short piece alone has half the
    /// lines, and often half the fronts.
    fn loss_in_short_piece(&self, progress: &Progress) -> Result<Option<usize>> {
        let is_long =
            self.target.len() >= LETTERS_WORTH_SHORT_PIECE || self.plan.has_small_blocks();
        if self.lags.kinds < 4 || !is_long {
            return Ok(None);
        }
        let scheme = Scheme { long_gaps: self.problem.scheme.gaps, ..*self.problem.scheme };
        let problem = Problem { scheme: &scheme, ..self.problem };
        let Some(simple) = takes(&problem).then(|| Wavefront::new(&problem, self.plan)) else {
            return Ok(None);
        };
        let first = simple
            .heuristic(simple.most_loss, self.plan.traceback_bytes / size_of::<i32>())
            .run(None, progress)?;
        let score = first.and_then(|first| first.best).map(|good| simple.losses.score(good.total));
        Ok(score.map(|score| self.losses.loss(score) as usize))
    }

    /// The best end within the most loss of `search`. If that `may_be_loose`, it gives up where the
    /// seeds leave much of it unexplained.
    fn exact_pass(
        &self,
        search: FrontSearch,
        may_be_loose: bool,
        mut history: Option<&mut History>,
        progress: &Progress,
    ) -> Result<Option<Option<Finish>>> {
        let FrontSearch { most_loss, room, .. } = search;
        let (band, side) = (self.band_within(most_loss), self.losses.credited_side());
        let whole = most_loss.saturating_mul(band.width()) / 2;
        // Looking up a letter's seed takes about as long as a cell.
        let mut seeds = None;
        if (self.is_forced() || whole > 2 * (self.target.len() + 1000))
            && let Some(errors) =
                Potential::new(&self.problem, side, self.losses.credits[1 - side])?.errors
        {
            seeds = Some(Seeds::new(
                &self.problem,
                side,
                &errors,
                band,
                self.plan.has_small_blocks(),
                progress,
            )?);
        }
        // No front strays further from the best path than the loss that the seeds leave open.
        let explained = seeds.as_ref().map_or(0, |seeds| seeds.loss_after(0) / self.losses.unit);
        let expected_cells =
            whole.min(most_loss.saturating_sub(explained as usize).saturating_mul(band.width()));
        let is_loose =
            may_be_loose && seeds.is_some() && most_loss > 3 * explained as usize / 2 + self.depth;
        if is_loose || expected_cells + most_loss * CELLS_PER_FRONT > self.budget.min(room) {
            return Ok(None);
        }
        if let Some(history) = &mut history {
            history.restart(most_loss + 1, expected_cells)?;
        }
        let exact = FrontSearch { pruning: Pruning::OverLoss(seeds.as_ref()), ..search };
        Ok(exact.run(history, progress)?.map(|searched| searched.best))
    }
}
