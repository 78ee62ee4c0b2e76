//! Runs the hot loop over the steps of a strip, fencing only those that need it.

use std::ops::Range;

use super::feed::Feed;
use super::layout::Layout;
use super::row::Window;
use super::sweep::{Fence, Piece, frontier};
use super::{PIECE_STEPS, ROWS_PER_LANE, Strip, entry_of_row, spread_rows};
use crate::Result;
use crate::memory::Aligned;
use crate::recurrence::{Edge, Form, KernelLane, Peak};
use crate::simd::Lane;

/// What a caller will read of a strip, besides a whole strip's last row.
#[derive(Clone, Copy, Default)]
pub struct Keep {
    pub last_column: bool,
    /// The scores of the last row, even of a short strip.
    pub last_row: bool,
}

/// The working memory of one sweep at a time.
pub struct Sweeper<'a, T: Lane> {
    pub layout: &'a Layout<'a, T>,
    pub frontier: Aligned<T>,
    pub peak: Peak<T>,
    feed: Feed<T>,
    strip: Strip,
    tap: Option<usize>,
    /// The steps at which every lane may run.
    unfenced: Range<usize>,
}

impl<'a, T: KernelLane> Sweeper<'a, T> {
    pub fn new(layout: &'a Layout<'a, T>) -> Result<Self> {
        Ok(Self {
            layout,
            frontier: Aligned::filled(T::default(), frontier::VECTORS * layout.lanes)?,
            peak: Peak::new(layout.problem.shape),
            feed: Feed::new(layout)?,
            strip: Strip { top: 0, height: 0, first: 0, last: 0 },
            tap: None,
            unfenced: 0..0,
        })
    }

    /// Turns to `strip`, leaving the frontier as it is.
    pub fn select(&mut self, strip: Strip, keep: Keep) {
        let layout = self.layout;
        self.feed.begin(layout, &strip);
        self.strip = strip;
        self.tap = (keep.last_row && strip.height < layout.height()).then_some(strip.height - 1);

        let mut start = (strip.first + layout.lanes - 1) as isize;
        let mut end = if keep.last_column { strip.last as isize + 1 } else { isize::MAX };
        let shape = &layout.problem.shape;
        if shape.is_banded() {
            let first_row = strip.top as isize + 1;
            let greatest_lag = (layout.lanes - 1 + layout.height() - 1) as isize;
            start = start.max(first_row + shape.band.low + greatest_lag);
            end = end.min(first_row + shape.band.high + 1).max(0);
        }
        self.unfenced = if self.tap.is_some() { 0..0 } else { start as usize..end as usize };
    }

    /// Puts the frontier at the left of the selected strip, below the row in `above`.
    pub fn rewind(&mut self, above: &Window<T>) {
        let (layout, strip, lanes) = (self.layout, &self.strip, self.layout.lanes);
        let (scores, rest) = self.frontier.split_at_mut(frontier::CARRIED_SCORE * lanes);
        let at = |vector: usize| (vector - frontier::CARRIED_SCORE) * lanes;
        let gaps = &mut rest[at(frontier::LEFT_GAPS)..at(frontier::CORNER)];
        let left = |row: usize| layout.border_edge(layout.left_of(strip, strip.top + 1 + row));
        if layout.form == Form::Global {
            spread_rows(strip.height, lanes, scores, T::UNREACHABLE, |row| left(row).score);
            spread_rows(strip.height, lanes, gaps, T::UNREACHABLE, |row| left(row).gap);
        } else {
            // These borders are constant after their first row.
            scores.fill(left(1).score);
            gaps.fill(left(1).gap);
            Edge { score: scores[entry_of_row(0, lanes)], gap: gaps[entry_of_row(0, lanes)] } =
                left(0);
        }
        rest[..lanes].copy_from_slice(&scores[(ROWS_PER_LANE - 1) * lanes..]);
        rest[at(frontier::CORNER) + lanes - 1] = above.scores[above.index(strip.first - 1)];
    }

    /// Sweeps `steps`, which go on from the frontier. `trace` takes the flags of each.
    pub fn advance(
        &mut self,
        steps: Range<usize>,
        row: &mut Window<T>,
        mut trace: Option<&mut [T]>,
    ) {
        let (layout, strip) = (self.layout, self.strip);
        for chunk_start in steps.clone().step_by(PIECE_STEPS) {
            let chunk = chunk_start..steps.end.min(chunk_start + PIECE_STEPS);
            let scores = self.feed.scores(layout, &strip, chunk.clone());
            let start = self.unfenced.start.clamp(chunk.start, chunk.end);
            let end = self.unfenced.end.clamp(start, chunk.end);
            for (piece, fenced) in
                [(chunk.start..start, true), (start..end, false), (end..chunk.end, true)]
            {
                if piece.is_empty() {
                    continue;
                }
                let behind = row.index(piece.start) - (layout.lanes - 1);
                let traced = (piece.start - steps.start) * layout.height();
                let piece = Piece {
                    steps: piece.len(),
                    column: piece.start,
                    top: strip.top,
                    gaps: layout.gaps,
                    frontier: &mut self.frontier,
                    row: Edge { score: &mut row.scores[behind..], gap: &mut row.gaps[behind..] },
                    scores: scores.skip(piece.start - chunk.start, layout.height()),
                    fence: fenced.then(|| fence(layout, &strip, piece.start, self.tap)),
                    trace: trace.as_deref_mut().map(|trace| &mut trace[traced..]),
                    peak: &mut self.peak,
                };
                T::run(layout.level, layout.form, piece);
            }
        }
    }

    /// Each row of the swept strip with its score in the last column, given the score above them.
    pub fn last_column(&self, above: T::Number) -> impl Iterator<Item = (usize, T::Number)> {
        (0..self.strip.height).scan(above, |score, row| {
            *score =
                self.layout.decode(*score, self.frontier[entry_of_row(row, self.layout.lanes)]);
            Some((self.strip.top + 1 + row, *score))
        })
    }
}

fn fence<T: Lane>(layout: &Layout<T>, strip: &Strip, step: usize, tap: Option<usize>) -> Fence {
    let (shape, step) = (&layout.problem.shape, step as isize);
    let diagonal = step - (strip.top as isize + 1);
    Fence {
        depths: (step - strip.last as isize, step - strip.first as isize),
        lags: shape.is_banded().then_some((diagonal - shape.band.high, diagonal - shape.band.low)),
        tap,
    }
}
