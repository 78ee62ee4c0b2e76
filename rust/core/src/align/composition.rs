//! How much of a local score the composition around an alignment explains.
//!
//! A pair of letters x, y has the odds exp(lambda * s(x, y)), which average 1 over random pairs. Where
//! x has odds of z on average against the letters near y, a share ln z of its column's score is no
//! evidence of kinship: the neighbours would have done as well.

use crate::error::Result;
use crate::model::{Codes, Path, Scoring, Substitution};
use crate::runtime::{Number, Progress, memory};

// The three were chosen on shuffled, reversed and mutated yeast proteins (docs/significance.md).
pub const NEIGHBOURS_EACH_SIDE: usize = 24;
/// What chance adds to the sum over n columns, in nats, is about this times the root of n.
const NOISE: f64 = 0.3;
/// Above 1, since biased regions tend to be periodic too, which a composition does not show.
const WEIGHT: f64 = 1.5;
const LARGEST_EXPONENT: f64 = 50.0;

pub struct CompositionBias {
    /// What each pair of letters adds to an alignment's evidence.
    nats: Substitution<f64>,
    odds: Substitution<f64>,
}

impl CompositionBias {
    /// The two lambdas, of alignments with and without gaps, are per unit of `scoring`.
    pub fn new(scoring: &Scoring, lambda: f64, ungapped_lambda: f64) -> Result<Self> {
        let mapped = |change: &dyn Fn(f64) -> f64| match scoring {
            Scoring::Integer(scorer) => scorer.substitution.map(|x| change(x.approximate())),
            Scoring::Real(scorer) => scorer.substitution.map(change),
        };
        let exponent = |score: f64| ungapped_lambda * score;
        Ok(Self {
            nats: mapped(&|score| lambda * score)?,
            odds: mapped(&|score| {
                exponent(score).clamp(-LARGEST_EXPONENT, LARGEST_EXPONENT).exp()
            })?,
        })
    }

    /// The logarithm of the factor by which the E-value of a path that scores `whole` nats is too
    /// small. It is never negative.
    pub fn in_nats(
        &self,
        [query, target]: [Codes; 2],
        path: &Path,
        whole: f64,
        progress: &Progress,
    ) -> Result<f64> {
        let pairs = || path.paired_cells().map(|(i, j)| (i - 1, j - 1));
        let (nats, odds) = (self.nats.borrowed(), self.odds.borrowed());
        let explained = memory::try_collect(pairs().map(|(i, j)| {
            let (down, across) = (query.at(i), target.at(j));
            let in_target = log_odds_nearby(target, j, |code| odds.score(down, code));
            let in_query = log_odds_nearby(query, i, |code| odds.score(code, across));
            progress.tick(64 * NEIGHBOURS_EACH_SIDE).map(|()| (in_target + in_query) / 2.0)
        }))?;
        let noise = NOISE * (explained.len() as f64).sqrt();
        let bias = WEIGHT * (explained.iter().sum::<f64>() - noise);
        if bias <= 0.0 {
            return Ok(0.0);
        }

        // A biased stretch must not cancel a domain beside it, so the best stretch alone also counts.
        let columns = || {
            pairs().scan(None, |diagonal, (i, j)| {
                let here = j.wrapping_sub(i);
                let is_after_gap = diagonal.replace(here).is_some_and(|before| before != here);
                Some((nats.score(query.at(i), target.at(j)), is_after_gap))
            })
        };
        let gaps = columns().filter(|&(_, is_after_gap)| is_after_gap).count();
        let each_gap = (columns().map(|(own, _)| own).sum::<f64>() - whole) / gaps.max(1) as f64;
        let (mut stretch, mut best_stretch) = (0.0f64, 0.0f64);
        for ((own, is_after_gap), explained) in columns().zip(explained) {
            let gap = if is_after_gap { each_gap } else { 0.0 };
            stretch = (stretch + own - gap - WEIGHT * explained.max(0.0)).max(0.0);
            best_stretch = best_stretch.max(stretch);
        }
        Ok(bias.min(whole - best_stretch).max(0.0))
    }
}

/// Places beyond the sequence count with the average odds, which are 1.
#[inline(always)]
fn log_odds_nearby(letters: Codes, place: usize, odds_with: impl Fn(u32) -> f64) -> f64 {
    let before = place.saturating_sub(NEIGHBOURS_EACH_SIDE)..place;
    let after = place + 1..letters.len().min(place + 1 + NEIGHBOURS_EACH_SIDE);
    let beyond = 2 * NEIGHBOURS_EACH_SIDE - before.len() - after.len();
    let [before, after] = [before, after].map(|places| match letters.slice(places) {
        Codes::Narrow(codes) => codes.iter().map(|&code| odds_with(code.into())).sum::<f64>(),
        Codes::Wide(codes) => codes.iter().map(|&code| odds_with(code)).sum(),
    });
    ((before + after + beyond as f64) / (2 * NEIGHBOURS_EACH_SIDE) as f64).ln()
}
