//! Checkpoints of a sweep, and the walk back through them.

use std::ops::Range;

use super::row::Window;
use super::sweep::frontier;
use super::sweeper::{Keep, Sweeper};
use super::{ROWS_PER_LANE, Strip, entry_of_row};
use crate::memory::{self, Aligned};
use crate::recurrence::{Form, KernelLane};
use crate::traceback::Walker;
use crate::{Result, Watch};

/// The size of a tile and of its checkpoint.
#[derive(Clone, Copy)]
pub struct Tiling {
    pub steps: usize,
    frontier_length: usize,
    /// Whether the row's gaps are kept after its scores.
    has_gaps: bool,
}

impl Tiling {
    pub fn new(form: Form, lanes: usize, steps: usize) -> Self {
        let vectors = match form {
            Form::LinearDifference => frontier::CARRIED_GAP,
            Form::AffineDifference => frontier::CORNER,
            Form::Global | Form::Local => frontier::VECTORS,
        };
        Self { steps, frontier_length: vectors * lanes, has_gaps: form.has_gaps() }
    }

    /// Lanes kept for a strip of `steps` steps.
    pub fn lanes_for(&self, steps: usize) -> usize {
        steps.div_ceil(self.steps) * self.frontier_length + steps * (1 + usize::from(self.has_gaps))
    }
}

/// For each tile of each strip: the frontier at its start, then the row above it.
pub struct Tiles<T> {
    tiling: Tiling,
    /// Each strip, and where its checkpoints start.
    strips: Vec<(Strip, usize)>,
    checkpoints: Vec<T>,
}

impl<T: KernelLane> Tiles<T> {
    pub const BYTES_PER_STRIP: usize = size_of::<(Strip, usize)>();

    pub fn with_capacity(tiling: Tiling, strips: usize, lanes: usize) -> Result<Self> {
        let (strips, checkpoints) = (memory::with_capacity(strips)?, memory::with_capacity(lanes)?);
        Ok(Self { tiling, strips, checkpoints })
    }

    pub fn tile_steps(&self) -> usize {
        self.tiling.steps
    }

    pub fn begin(&mut self, strip: Strip) {
        self.strips.push((strip, self.checkpoints.len()));
    }

    /// Keeps what the next tile, of `steps`, starts from.
    pub fn save(&mut self, steps: Range<usize>, frontier: &[T], above: &Window<T>) {
        let columns = above.indices(steps);
        self.checkpoints.extend_from_slice(&frontier[..self.tiling.frontier_length]);
        self.checkpoints.extend_from_slice(&above.scores[columns.clone()]);
        if self.tiling.has_gaps {
            self.checkpoints.extend_from_slice(&above.gaps[columns]);
        }
    }

    /// Restores the tile of `strip` that holds `step`, and gives its first step.
    fn restore(
        &self,
        (strip, start): (Strip, usize),
        step: usize,
        sweeper: &mut Sweeper<T>,
        above: &mut Window<T>,
    ) -> usize {
        let Tiling { steps, frontier_length, has_gaps } = self.tiling;
        let skipped = (step - strip.first) / steps * steps;
        let first = strip.first + skipped;
        let checkpoint = &self.checkpoints[start + self.tiling.lanes_for(skipped)..];
        let (frontier, row) = checkpoint.split_at(frontier_length);
        sweeper.frontier[..frontier_length].copy_from_slice(frontier);
        above.move_to(first, sweeper.layout.lanes);
        let columns = above.indices(first..strip.steps().end.min(first + steps));
        let length = columns.len();
        above.scores[columns.clone()].copy_from_slice(&row[..length]);
        if has_gaps {
            above.gaps[columns].copy_from_slice(&row[length..2 * length]);
        }
        first
    }

    /// Walks until the path is done or has left these strips at the top.
    pub fn walk(&self, sweeper: &mut Sweeper<T>, walker: &mut Walker, watch: &Watch) -> Result<()> {
        let (lanes, height) = (sweeper.layout.lanes, sweeper.layout.height());
        let mut above = Window::new(0..self.tiling.steps, lanes)?;
        let mut trace = Aligned::filled(T::default(), self.tiling.steps * height)?;
        for &saved in self.strips.iter().rev() {
            let top = saved.0.top;
            if walker.is_done() || walker.i <= top {
                continue;
            }
            sweeper.select(saved.0, Keep::default());
            while !walker.is_done() && walker.i > top {
                let last = walker.j + (walker.i - top - 1) / ROWS_PER_LANE;
                let first = self.restore(saved, last, sweeper, &mut above);
                sweeper.advance(first..last + 1, &mut above, Some(&mut trace));
                let trace = &*trace;
                walker.walk(|i, j| {
                    let row = i.checked_sub(top + 1)?;
                    let step = (j + row / ROWS_PER_LANE).checked_sub(first)?;
                    Some(trace[step * height + entry_of_row(row, lanes)].to_flags())
                });
                watch.tick((last + 1 - first) * height)?;
            }
        }
        Ok(())
    }
}
