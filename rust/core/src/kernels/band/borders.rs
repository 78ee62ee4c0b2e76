//! Where a band meets the sides of the table.

use super::fill::{AntiDiagonal, BandLane};
use super::{lanes_used, turns};
use crate::error::Result;
use crate::kernels::recurrence::local_zero;
use crate::model::{Codes, End, Problem, Shape, Substitution};
use crate::runtime::memory;
use crate::runtime::simd::{MAX_LANES, Vector};

/// Handles the few turns at either end in which lanes meet the sides of the table.
pub struct Borders<T> {
    shape: Shape,
    first_letter: i64,
    /// Row 0 and column 0, as far as the band reaches.
    top: Vec<T>,
    left: Vec<T>,
    /// The turns that need no patching.
    pub inner_turns: std::ops::Range<usize>,
    pub end: End<i64>,
}

impl<T: BandLane> Borders<T> {
    pub fn new(problem: &Problem<i64>) -> Result<Self> {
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
        if padding_stands_for_borders(problem) {
            let (top, left, end) = (Vec::new(), Vec::new(), problem.best_border_end());
            return Ok(Self { shape, first_letter: 0, top, left, inner_turns: turns(&shape), end });
        }
        let last_column_turn = shape.columns as isize - shape.band.low - used as isize;
        Ok(Self {
            shape,
            first_letter: problem.scheme.gap().open + problem.scheme.gap().extend,
            top: collect(shape.mode.start.is_anywhere(), problem.top_border(), shape.band.high)?,
            left: collect(shape.mode.start.is_anywhere(), problem.left_border(), -shape.band.low)?,
            inner_turns: used.max((1 - shape.band.low).max(0) as usize)
                ..shape.rows.min(last_column_turn.max(0) as usize),
            end: problem.best_border_end(),
        })
    }

    #[inline(always)]
    pub fn patch<V: Vector<Lane = T>, const N: usize>(
        &mut self,
        token: V::Token,
        mut wave: AntiDiagonal<V, N>,
        first_cell: (isize, isize),
    ) -> AntiDiagonal<V, N> {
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

/// Beyond the sequences lie letters that match nothing. If mismatches and gaps lose, local scores
/// before the table then stay at 0, and those after it stay below its best.
fn padding_stands_for_borders(problem: &Problem<i64>) -> bool {
    problem.shape.mode.start.is_anywhere()
        && matches!(problem.scheme.substitution, Substitution::Equality { different: ..0, .. })
        && problem.scheme.gap().cost(1) > 0
        && matches!((problem.query, problem.target), (Codes::Narrow(_), Codes::Narrow(_)))
}
