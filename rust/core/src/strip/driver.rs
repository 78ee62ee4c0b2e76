//! Sweeps a whole table, strip by strip.

use super::ROWS_PER_LANE;
use super::layout::Layout;
use super::row::Row;
use super::sweeper::{Keep, Sweeper};
use super::tiles::{Tiles, Tiling};
use crate::problem::{End, Problem, Shape};
use crate::recurrence::{Form, KernelLane};
use crate::scoring::Number;
use crate::traceback::Walker;
use crate::{Path, Plan, Result, Watch};

/// Steps between two reports to the [`Watch`] when no checkpoints are kept.
const STEPS_PER_TICK: usize = 1024;

/// The best end cell, or `None` if the lanes overflowed.
pub fn best_end<T: KernelLane>(
    problem: Problem<T::Number>,
    plan: &Plan,
    watch: &Watch,
) -> Result<Option<End<T::Number>>> {
    let layout = Layout::<T>::new(problem, plan)?;
    fill(&mut Sweeper::new(&layout)?, None, watch)
}

/// The best score and its path, or `None` if the lanes overflowed.
pub fn align<T: KernelLane>(
    problem: Problem<T::Number>,
    plan: &Plan,
    watch: &Watch,
) -> Result<Option<(T::Number, Path)>> {
    let layout = Layout::<T>::new(problem, plan)?;
    let mut sweeper = Sweeper::new(&layout)?;
    let (strips, lanes) = checkpoint_counts(&problem.shape, plan);
    let mut tiles = Tiles::with_capacity(tiling(plan), strips, lanes)?;
    let Some(end) = fill(&mut sweeper, Some(&mut tiles), watch)? else { return Ok(None) };
    if end.score == T::Number::UNREACHABLE {
        return Ok(Some((end.score, Path::default())));
    }
    let mut walker = Walker::new(end.i, end.j);
    tiles.walk(&mut sweeper, &mut walker, watch)?;
    Ok(Some((end.score, walker.finish(&problem))))
}

/// What [`align`] keeps, beyond memory linear in the lengths.
pub fn traceback_bytes(shape: &Shape, plan: &Plan) -> usize {
    let (strips, lanes) = checkpoint_counts(shape, plan);
    let lane_bytes = lanes.saturating_mul(plan.lane_bits as usize / 8);
    lane_bytes.saturating_add(strips * Tiles::<i8>::BYTES_PER_STRIP)
}

fn tiling(plan: &Plan) -> Tiling {
    Tiling::new(plan.form, plan.lanes(), plan.tile_steps)
}

/// Bounds on the strips to keep, and on the lanes of their checkpoints.
fn checkpoint_counts(shape: &Shape, plan: &Plan) -> (usize, usize) {
    let height = ROWS_PER_LANE * plan.lanes();
    let strips = shape.rows.min(shape.columns + shape.band.width() + height).div_ceil(height) + 1;
    let steps = shape.columns.min(shape.band.width() + height) + plan.lanes();
    (strips, tiling(plan).lanes_for(steps).saturating_mul(strips))
}

fn fill<T: KernelLane>(
    sweeper: &mut Sweeper<T>,
    mut tiles: Option<&mut Tiles<T>>,
    watch: &Watch,
) -> Result<Option<End<T::Number>>> {
    let layout = sweeper.layout;
    let shape = &layout.problem.shape;
    let mut end = layout.problem.best_border_end();
    let mut row = Row::top_border(layout)?;
    let stride = tiles.as_ref().map_or(STEPS_PER_TICK, |tiles| tiles.tile_steps());

    for top in (0..shape.rows).step_by(layout.height()) {
        let Some(strip) = layout.strip_below(top) else { continue };
        let is_last = strip.bottom() == shape.rows;
        let keep = Keep {
            last_column: !shape.local
                && strip.last == shape.columns
                && (is_last || shape.free.query_end),
            last_row: !shape.local && is_last && shape.free.target_end,
        };
        row.enter(layout, &strip);
        let above_last_column = keep.last_column.then(|| row.score_at(layout, strip.last));
        sweeper.select(strip, keep);
        sweeper.rewind(&row.window);
        if let Some(tiles) = &mut tiles {
            tiles.begin(strip);
        }
        for first in strip.steps().step_by(stride) {
            let steps = first..strip.steps().end.min(first + stride);
            if let Some(tiles) = &mut tiles {
                tiles.save(steps.clone(), &sweeper.frontier, &row.window);
            }
            sweeper.advance(steps.clone(), &mut row.window, None);
            if layout.form == Form::Local && sweeper.peak.has_overflowed() {
                return Ok(None);
            }
            watch.tick(steps.len() * layout.height())?;
        }
        row.leave(layout, &strip);

        if let Some(above) = above_last_column {
            sweeper
                .last_column(above)
                .for_each(|(i, score)| end.offer(shape, i, strip.last, score));
        }
        if keep.last_row {
            row.scores(layout).for_each(|(j, score)| end.offer(shape, shape.rows, j, score));
        }
    }
    Ok(Some(if shape.local { sweeper.peak.end() } else { end }))
}
