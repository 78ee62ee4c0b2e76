//! What a pruned plan finds out before it sweeps in earnest: the score of some good path, and which
//! bounds are worth their cost.

use std::ops::Range;

use super::descent::{Descent, Outcome};
use super::driver::{self, ScoreOf, SweeperKind};
use super::layout::Layout;
use super::region::Region;
use super::row::Row;
use crate::bounds::ahead::Ahead;
use crate::bounds::potential::Potential;
use crate::bounds::seeds::{LEAST_ERROR_SPACING, Seeds};
use crate::bounds::{anchors, band_proof, blocks};
use crate::error::Result;
use crate::model::{
    DELETION, INSERTION, Mode, Plan, Problem, START, Shape, Substitution, Terminus,
};
use crate::runtime::{Number, Progress};

/// A second, wider search for a good path gets this fraction of the band that the first one proved.
const SECOND_SEARCH_SHARE: usize = 24;
/// A chain with a link for every so many letters is taken to follow the best path.
const LETTERS_PER_LINK: usize = 200;
/// A band of this many strips' heights is worth seeds if errors are sparse, or even if they are not.
const HEIGHTS_WORTH_SPARSE_SEEDS: usize = 4;
const HEIGHTS_WORTH_DENSE_SEEDS: usize = 16;
/// Blocks take about as long as sweeping a band of a quarter of this many diagonals.
const DIAGONALS_WORTH_BLOCKS: usize = 8192;
/// Blocks prove no more than one error in this many letters.
const LEAST_SPACING_FOR_BLOCKS: usize = 7;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub enum GoodScore {
    /// Some path has this score, or it is the cutoff. `None` if neither is known.
    AtLeast(Option<i64>),
    Overflowed,
}

pub fn good_score<F: SweeperKind>(
    layout: &Layout<F::Lane>,
    plan: &Plan,
    progress: &Progress,
) -> Result<GoodScore> {
    let (Problem { query, target, scheme, shape, .. }, cutoff) = (layout.whole, plan.least_score);
    let width_for = |score: i64| band_proof::band_for(scheme, &shape, score).width();
    if cutoff.is_some_and(|cutoff| {
        plan.is_cutoff_near || width_for(cutoff) <= HEIGHTS_WORTH_SPARSE_SEEDS * layout.height()
    }) {
        return Ok(GoodScore::AtLeast(cutoff));
    }
    let follow = |region: Region| {
        let (mut descent, mut row) =
            (Descent::<F::Sweeper<'_>>::new(layout)?, Row::top_border(layout)?);
        if descent.descend(&mut row, layout.problem.shape.rows, region, None, progress)?
            == Outcome::Overflowed
        {
            return Ok(GoodScore::Overflowed);
        }
        let score = driver::best_end(&mut descent)?.0.whole();
        Ok(GoodScore::AtLeast(cutoff.max(Some(score).filter(|&score| score > i64::UNREACHABLE))))
    };
    let reach = if plan.has_small_blocks() { 2 } else { 24 + layout.height() / 8 };
    let has_long_gaps = scheme.has_two_pieces() || scheme.end_gaps[START] != [None; 2];
    if shape.mode.start != Terminus::CORNER || has_long_gaps {
        let mut chain = anchors::chain(query, target)?;
        if chain.is_empty() && (plan.has_small_blocks() || shape.mode.start == Terminus::CORNER) {
            chain.push((0, 0));
        }
        if chain.is_empty() {
            return Ok(GoodScore::AtLeast(cutoff));
        }
        return follow(Region::AlongChain { chain: &chain, reach });
    }
    // A long gap throws the first search off the path, which then proves little. A chain leads
    // across such gaps, and a wider search across stretches where no k-mers are shared.
    let first = follow(Region::AroundBest { reach })?;
    let GoodScore::AtLeast(Some(score)) = first else { return Ok(first) };
    let wider = width_for(score).min(shape.columns) / SECOND_SEARCH_SHARE / 2;
    if wider <= 3 * reach {
        return Ok(first);
    }
    let chain = anchors::chain(query, target)?;
    let second = if chain.len() * LETTERS_PER_LINK >= shape.rows {
        Region::AlongChain { chain: &chain, reach }
    } else {
        Region::AroundBest { reach: wider }
    };
    Ok(first.max(follow(second)?))
}

/// The bound for paths that score at least `least`.
pub fn bound<F: SweeperKind>(
    layout: &Layout<F::Lane>,
    plan: &Plan,
    least: i64,
    progress: &Progress,
) -> Result<Ahead> {
    let (problem, is_test) = (&layout.whole, plan.has_small_blocks());
    let Problem { scheme, shape, .. } = *problem;
    let band = band_proof::band_for(scheme, &shape, least);
    let is_wide =
        |heights: usize| band.width() >= heights * layout.height() || (is_test && band.width() > 0);
    let mut sides = Vec::new();
    if !is_wide(HEIGHTS_WORTH_SPARSE_SEEDS) {
        return Ok(Ahead::new(problem, least, band, sides));
    }
    let seeds_for = |potential: &Potential| {
        let seeds = |errors| Seeds::new(problem, potential.side, errors, band, is_test, progress);
        potential.errors.as_ref().map(seeds).transpose()
    };
    // How far apart the errors of such a path lie.
    let spacing = |potential: &Potential| {
        let others = shape.length(1 - potential.side) as i64;
        let loss = potential.from(0) + potential.credit * others - 2 * least;
        let errors = loss / potential.errors.as_ref().map_or(1, |errors| errors.mismatch);
        shape.length(potential.side) / errors.max(1) as usize
    };

    let equality = match scheme.substitution {
        Substitution::Equality { same, different } if same > different => Some(same.whole()),
        _ => None,
    };
    let aligns_whole_query = !shape.mode.start.frees_query() && !shape.mode.end.frees_query();
    if equality.is_some()
        && aligns_whole_query
        && plan.form.is_difference()
        && !scheme.has_end_gaps()
    {
        let potential = Potential::new(problem, INSERTION, 0)?;
        let pays = band.width() >= DIAGONALS_WORTH_BLOCKS
            && spacing(&potential) >= LEAST_SPACING_FOR_BLOCKS;
        if (pays || is_test)
            && let Some(errors) = potential.errors.as_ref().filter(|errors| errors.gap_letter > 0)
        {
            let loss_in = |rows: Range<usize>, columns| {
                Ok(potential.from(rows.start)
                    - potential.from(rows.end)
                    - 2 * infix_score::<F>(problem, plan, rows, columns, progress)?)
            };
            let blocks = blocks::block_bound(
                [problem.query, problem.target],
                errors,
                band,
                is_test,
                loss_in,
                progress,
            )?;
            sides.push((potential, Some(blocks)));
            if !is_test {
                return Ok(Ahead::new(problem, least, band, sides));
            }
        }
    }

    let has_dear_gaps =
        shape.mode == Mode::GLOBAL && !scheme.has_two_pieces() && !scheme.has_end_gaps();
    if let Some(same) =
        equality.filter(|&same| has_dear_gaps && same + 2 * scheme.cheapest(DELETION).extend >= 0)
    {
        // Straying costs much on either side, so one set of seeds will do, and only a sparse one helps.
        let potential = Potential::new(problem, INSERTION, same)?;
        if spacing(&potential) >= LEAST_ERROR_SPACING / 2 || is_test {
            let seeds = seeds_for(&potential)?;
            sides.push((potential, seeds));
        }
        return Ok(Ahead::new(problem, least, band, sides));
    }
    for side in [INSERTION, DELETION]
        .into_iter()
        .filter(|&side| shape.length(side) <= 2 * shape.length(1 - side))
    {
        // Letters of the other side that must be aligned are charged for in advance.
        let credit =
            if shape.mode.end.frees(1 - side) { 0 } else { -2 * scheme.cheapest(1 - side).extend };
        let potential = Potential::new(problem, side, credit)?;
        let pays =
            is_wide(HEIGHTS_WORTH_DENSE_SEEDS) || spacing(&potential) >= LEAST_ERROR_SPACING / 2;
        let seeds = if pays { seeds_for(&potential)? } else { None };
        if seeds.is_some() || equality.is_none() {
            sides.push((potential, seeds));
        }
    }
    Ok(Ahead::new(problem, least, band, sides))
}

/// The best score of these query letters against any part of those target letters.
fn infix_score<F: SweeperKind>(
    problem: &Problem<ScoreOf<F>>,
    plan: &Plan,
    rows: Range<usize>,
    columns: Range<usize>,
    progress: &Progress,
) -> Result<i64> {
    if columns.is_empty() {
        return Ok(-problem.scheme.gap_cost(INSERTION, rows.len()).whole());
    }
    let free_target = Terminus::Border { query: false, target: true };
    let shape =
        Shape::new(rows.len(), columns.len(), Mode { start: free_target, end: free_target }, None);
    let part = Problem::new(
        problem.query.slice(rows),
        problem.target.slice(columns),
        problem.scheme,
        shape,
    );
    let plan = Plan { kernel: plan.kernel.unpruned(), threads: 1, least_score: None, ..*plan };
    let (score, _) =
        driver::solve::<F>(part, &plan, false, progress)?.expect("differences do not overflow");
    Ok(score.whole())
}
