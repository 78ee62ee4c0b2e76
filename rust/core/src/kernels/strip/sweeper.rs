//! Runs the hot loop over the steps of a strip, masking only those that need it.

use std::marker::PhantomData;
use std::ops::Range;

use super::driver::SweeperKind;
use super::feed::ScoreFeed;
use super::layout::Layout;
use super::row::{Border, Window};
use super::sweep::{ActiveLanes, Span, frontier, traces_only_masked};
use super::{Keep, ROWS_PER_LANE, SPAN_STEPS, Strip, StripSweeper, entry_of_row, spread_rows};
use crate::error::Result;
use crate::kernels::recurrence::{Edge, Form, KernelLane, Peak};
use crate::kernels::traceback::Walker;
use crate::model::DELETION;
use crate::runtime::memory::Aligned;
use crate::runtime::simd::Lane;

/// Strips whose lanes hold numbers of type `T`.
pub struct Numbers<T>(PhantomData<T>);

impl<T: KernelLane> SweeperKind for Numbers<T> {
    type Lane = T;
    type Sweeper<'a> = NumberSweeper<'a, T>;
}

pub struct NumberSweeper<'a, T: Lane> {
    layout: &'a Layout<'a, T>,
    frontier: Aligned<T>,
    peak: Peak<T>,
    trace: Aligned<T>,
    feed: ScoreFeed<T>,
    strip: Strip,
    output_row: Option<usize>,
    /// The steps at which every lane may run.
    unmasked: Range<usize>,
}

impl<'a, T: KernelLane> StripSweeper<'a> for NumberSweeper<'a, T> {
    type Lane = T;

    fn new(layout: &'a Layout<'a, T>) -> Result<Self> {
        Ok(Self {
            layout,
            frontier: Aligned::filled(T::default(), frontier::VECTORS * layout.lanes)?,
            peak: Peak::new(layout.problem.shape),
            feed: ScoreFeed::new(layout)?,
            trace: Aligned::default(),
            strip: Strip::default(),
            output_row: None,
            unmasked: 0..0,
        })
    }

    fn select(&mut self, strip: Strip, keep: Keep) {
        let layout = self.layout;
        self.feed.begin(layout, &strip);
        self.strip = strip;
        self.peak.confine(strip.first, strip.last);
        self.output_row =
            (keep.last_row && strip.height < layout.height()).then_some(strip.height - 1);

        let mut start = (strip.first + layout.lanes - 1) as isize;
        let mut end = if keep.last_column { strip.last as isize + 1 } else { isize::MAX };
        let shape = &layout.problem.shape;
        if layout.keeps_to_band() {
            let first_row = strip.top as isize + 1;
            let greatest_lag = (layout.lanes - 1 + layout.height() - 1) as isize;
            start = start.max(first_row + shape.band.low + greatest_lag);
            end = end.min(first_row + shape.band.high + 1).max(0);
        }
        self.unmasked = if self.output_row.is_some() { 0..0 } else { start as usize..end as usize };
    }

    fn rewind(&mut self, above: &Window<T>, handed: Option<&[T]>) {
        let (layout, strip, lanes) = (self.layout, &self.strip, self.layout.lanes);
        let left = |row: usize| layout.border(DELETION, layout.left_of(strip, strip.top + 1 + row));
        let constant =
            (handed.is_none() && layout.is_left_constant(strip)).then(|| [left(0), left(1)]);
        let mut set = |vector: usize, part: fn(Border<T>) -> T| {
            let entries = vector * lanes..(vector + ROWS_PER_LANE) * lanes;
            let out = &mut self.frontier[entries.clone()];
            match (handed, constant) {
                (Some(handed), _) => out.copy_from_slice(&handed[entries]),
                (_, Some([first, others])) => {
                    out.fill(part(others));
                    out[entry_of_row(0, lanes)] = part(first);
                }
                _ => spread_rows(strip.height, lanes, out, T::UNREACHABLE, |row| part(left(row))),
            }
        };
        set(frontier::LEFT_SCORES, |border| border.score);
        set(frontier::LEFT_GAPS, |border| border.gap);
        if layout.has_two_pieces {
            set(frontier::LEFT_LONG_GAPS, |border| border.long_gap);
        }
        let last_rows = (ROWS_PER_LANE - 1) * lanes..ROWS_PER_LANE * lanes;
        self.frontier.copy_within(last_rows, frontier::CARRIED_SCORE * lanes);
        self.frontier[(frontier::CORNER + 1) * lanes - 1] =
            above.scores[above.index(strip.first - 1)];
    }

    fn advance(&mut self, steps: Range<usize>, row: &mut Window<T>) {
        self.run(steps, row, None);
    }

    fn walk(
        &mut self,
        steps: Range<usize>,
        row: &mut Window<T>,
        walker: &mut Walker,
    ) -> Result<()> {
        let (lanes, height) = (self.layout.lanes, self.layout.height());
        let (top, first, mut trace) =
            (self.strip.top, steps.start, std::mem::take(&mut self.trace));
        trace.resize_as_is(steps.len().next_multiple_of(SPAN_STEPS) * height)?;
        self.run(steps, row, Some(&mut trace));
        let flags = &*trace;
        walker.walk(|i, j| {
            let row = i.checked_sub(top + 1)?;
            let step = (j + row / ROWS_PER_LANE).checked_sub(first)?;
            Some(flags[step * height + entry_of_row(row, lanes)].to_flags())
        })?;
        self.trace = trace;
        Ok(())
    }

    fn frontier(&self) -> &[T] {
        &self.frontier
    }

    fn frontier_mut(&mut self) -> &mut [T] {
        &mut self.frontier
    }

    fn held_in_column(&self, frontier: &[T], row: usize) -> T {
        frontier[entry_of_row(row, self.layout.lanes)]
    }

    fn gap_in_column(&self, row: usize) -> T {
        self.frontier
            [frontier::LEFT_GAPS * self.layout.lanes + entry_of_row(row, self.layout.lanes)]
    }

    fn peak_mut(&mut self) -> Option<&mut Peak<T>> {
        (self.layout.form == Form::Local).then_some(&mut self.peak)
    }

    fn peak(&self) -> Option<&Peak<T>> {
        (self.layout.form == Form::Local).then_some(&self.peak)
    }
}

impl<T: KernelLane> NumberSweeper<'_, T> {
    /// Sweeps `steps`. `trace` takes the flags of each.
    fn run(&mut self, steps: Range<usize>, row: &mut Window<T>, mut trace: Option<&mut [T]>) {
        let (layout, strip, most_steps) = (self.layout, self.strip, self.feed.most_steps());
        let mut chunk = steps.start..steps.start;
        while chunk.end < steps.end {
            chunk = chunk.end..steps.end.min(chunk.end + most_steps);
            let scores = self.feed.scores(layout, &strip, chunk.clone());
            let is_masked = trace.is_some() && traces_only_masked::<T>(layout.has_two_pieces);
            let unmasked = if is_masked { 0..0 } else { self.unmasked.clone() };
            let start = unmasked.start.clamp(chunk.start, chunk.end);
            let end = unmasked.end.clamp(start, chunk.end);
            for (span, masked) in
                [(chunk.start..start, true), (start..end, false), (end..chunk.end, true)]
            {
                if span.is_empty() {
                    continue;
                }
                let behind = row.index(span.start) - (layout.lanes - 1);
                let traced = (span.start - steps.start) * layout.height();
                let span = Span {
                    steps: span.len(),
                    column: span.start,
                    top: strip.top,
                    gaps: layout.gaps,
                    frontier: &mut self.frontier,
                    row: Edge { score: &mut row.scores[behind..], gap: &mut row.gaps[behind..] },
                    long_gaps: row.long_gaps.get_mut(behind..).unwrap_or_default(),
                    scores: scores.skip(span.start - chunk.start, layout.height()),
                    active_lanes: masked
                        .then(|| active_lanes(layout, &strip, span.start, self.output_row)),
                    trace: trace.as_deref_mut().map(|trace| &mut trace[traced..]),
                    peak: &mut self.peak,
                };
                if layout.has_two_pieces {
                    T::run_two_piece(layout.level, layout.form, span);
                } else {
                    T::run(layout.level, layout.form, span);
                }
            }
        }
    }
}

fn active_lanes<T: Lane>(
    layout: &Layout<T>,
    strip: &Strip,
    step: usize,
    output_row: Option<usize>,
) -> ActiveLanes {
    let (shape, step) = (&layout.problem.shape, step as isize);
    let diagonal = step - (strip.top as isize + 1);
    ActiveLanes {
        depths: (step - strip.last as isize, step - strip.first as isize),
        lags: layout
            .keeps_to_band()
            .then_some((diagonal - shape.band.high, diagonal - shape.band.low)),
        output_row,
    }
}
