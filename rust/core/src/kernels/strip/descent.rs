//! Moving a row down the table, strip by strip.

use super::exits::Exit;
use super::layout::Layout;
use super::region::Region;
use super::row::Row;
use super::tiles::Tiles;
use super::{Keep, Number, Strip, StripSweeper, panels};
use crate::error::Result;
use crate::model::{DELETION, End, INSERTION};
use crate::runtime::Progress;
use crate::runtime::simd::Lane;

/// Steps between two reports to the [`Progress`] when no checkpoints are kept.
const STEPS_PER_TICK: usize = 1024;

/// How a descent ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Finished,
    /// A local score outgrew its lane.
    Overflowed,
    /// No path scores what the region asks for.
    NoPathLeft,
}

/// What the panel to the left knows of the column before a strip.
pub struct LeftColumn<T: Lane> {
    /// Its cell in the row above, as [`Row::score_at`] gives it.
    pub corner: T::Number,
    pub frontier: Vec<T>,
}

/// One thread's sweeps, and the best end that they have met.
pub struct Descent<'a, S: StripSweeper<'a>> {
    pub layout: &'a Layout<'a, S::Lane>,
    pub sweeper: S,
    end: End<Number<'a, S>>,
    /// In place of `end`, where the strips leave out the last row and column.
    pub exit: Option<Exit<Number<'a, S>>>,
}

impl<'a, S: StripSweeper<'a>> Descent<'a, S> {
    pub fn new(layout: &'a Layout<'a, S::Lane>) -> Result<Self> {
        Ok(Self { layout, sweeper: S::new(layout)?, end: End::NONE, exit: None })
    }

    pub fn end(&self) -> End<Number<'a, S>> {
        let mut end = self.end;
        if let Some(peak) =
            self.sweeper.peak().filter(|_| self.layout.problem.shape.mode.end.is_anywhere())
        {
            end.keep_better(peak.end());
        }
        end
    }

    pub fn offer(&mut self, end: End<Number<'a, S>>) {
        self.end.keep_better(end);
    }

    /// Sweeps whole strips until `row` is row `until` or beyond. Without `tiles`, it may use threads.
    pub fn descend(
        &mut self,
        row: &mut Row<S::Lane>,
        until: usize,
        region: Region,
        mut tiles: Option<&mut Tiles<S::Lane>>,
        progress: &Progress,
    ) -> Result<Outcome> {
        let layout = self.layout;
        while row.index < until {
            let block =
                tiles.is_none().then(|| panels::block(layout, row, until, region)).flatten();
            let height = block.map_or(layout.height(), |block| block.height);
            let Some(columns) = region.columns(layout, row, height) else {
                return Ok(Outcome::NoPathLeft);
            };
            let outcome = match (block, layout.strip_below(row, columns)) {
                (Some(block), _) => panels::sweep(self, row, block, columns, progress)?,
                (None, Some(strip)) => {
                    self.sweep(row, strip, None, false, tiles.as_deref_mut(), progress)?
                }
                (None, None) => {
                    row.index += height;
                    Outcome::Finished
                }
            };
            if outcome != Outcome::Finished {
                return Ok(outcome);
            }
        }
        Ok(Outcome::Finished)
    }

    /// Turns `row` from the row above `strip` into its last. If `keeps_last_column`, the sweeper's frontier
    /// is left holding the strip's last column.
    pub fn sweep(
        &mut self,
        row: &mut Row<S::Lane>,
        strip: Strip,
        left: Option<&LeftColumn<S::Lane>>,
        keeps_last_column: bool,
        mut tiles: Option<&mut Tiles<S::Lane>>,
        progress: &Progress,
    ) -> Result<Outcome> {
        let (layout, sweeper) = (self.layout, &mut self.sweeper);
        let shape = &layout.problem.shape;
        let is_last = strip.bottom() == shape.rows;
        let ends_in_column = !shape.mode.end.is_anywhere()
            && strip.last == shape.columns
            && (is_last || shape.mode.end.frees_query());
        let ends_in_row = !shape.mode.end.is_anywhere() && is_last && shape.mode.end.frees_target();

        row.enter(layout, &strip);
        if let Some(left) = left {
            row.set_corner(layout, left.corner);
        }
        let above_last_column = ends_in_column.then(|| row.score_at(layout, strip.last));
        sweeper.select(
            strip,
            Keep { last_column: ends_in_column || keeps_last_column, last_row: ends_in_row },
        );
        sweeper.rewind(&row.window, left.map(|left| &left.frontier[..]));
        let stride = tiles.as_mut().map_or(Ok(STEPS_PER_TICK), |tiles| tiles.begin(strip))?;
        for first in strip.steps().step_by(stride) {
            let steps = first..strip.steps().end.min(first + stride);
            if let Some(tiles) = &mut tiles {
                tiles.save(steps.clone(), sweeper.frontier(), &row.window);
            }
            sweeper.advance(steps.clone(), &mut row.window);
            if sweeper.peak().is_some_and(|peak| peak.has_overflowed()) {
                return Ok(Outcome::Overflowed);
            }
            progress.tick(steps.len() * layout.height())?;
        }
        row.leave(layout, &strip);

        let has_exits = layout.whole.scheme.has_final_gaps();
        // A gap that is a difference counts from the corner of the cell that it enters.
        let gap_from = |corner, held: S::Lane| match layout.form.is_difference() {
            true => corner + held.to_number() - layout.form.bias(layout.problem.scheme),
            false => held.to_number(),
        };
        // The score in the last row of the column that a frontier holds, from the one above the strip.
        let at_bottom = |frontier: &[S::Lane], above| {
            let held = (0..strip.height).map(|row| sweeper.held_in_column(frontier, row));
            held.fold(above, |score, held| layout.decode(INSERTION, score, held))
        };
        if let Some(above) = above_last_column.filter(|_| !shape.mode.end.frees_query()) {
            let score = at_bottom(sweeper.frontier(), above);
            self.end.offer(shape, strip.bottom(), strip.last, score - layout.zero);
        } else if let Some(mut score) = above_last_column {
            for (index, i) in (strip.top + 1..=strip.bottom()).enumerate() {
                let above = score;
                score = layout.decode(
                    INSERTION,
                    above,
                    sweeper.held_in_column(sweeper.frontier(), index),
                );
                if has_exits {
                    let gap = gap_from(above, sweeper.gap_in_column(index));
                    Exit::offer(
                        &mut self.exit,
                        &layout.whole,
                        DELETION,
                        (i, strip.last),
                        score,
                        Some(gap),
                    );
                } else {
                    self.end.offer(shape, i, strip.last, score - layout.zero);
                }
            }
        }
        if ends_in_row {
            if let Some(left) = left {
                row.set_corner(layout, at_bottom(&left.frontier, left.corner));
            }
            let mut before = row.score_at(layout, row.start);
            for (j, score) in row.cells(layout).skip(1) {
                if has_exits {
                    let gap = gap_from(
                        std::mem::replace(&mut before, score),
                        row.window.gaps[row.window.index(j)],
                    );
                    Exit::offer(
                        &mut self.exit,
                        &layout.whole,
                        INSERTION,
                        (shape.rows, j),
                        score,
                        Some(gap),
                    );
                } else {
                    self.end.offer(shape, shape.rows, j, score);
                }
            }
        }
        Ok(Outcome::Finished)
    }
}
