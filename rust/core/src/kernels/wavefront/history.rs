//! The front of every loss up to the best, and the way back through them.

use std::ops::Range;

use super::Wavefront;
use super::termini::Finish;
use crate::error::Result;
use crate::model::matching::common_suffix;
use crate::model::{DELETION, END, INSERTION, Operation, Path};
use crate::runtime::memory;

#[derive(Default)]
pub struct History {
    columns: Vec<i32>,
    /// For each loss: its lowest diagonal, and where its columns lie.
    fronts: Vec<(isize, Range<usize>)>,
}

impl History {
    /// Forgets every front, and makes room for about this many more.
    pub fn restart(&mut self, fronts: usize, cells: usize) -> Result<()> {
        self.fronts.clear();
        self.columns.clear();
        memory::grow(&mut self.fronts, fronts)?;
        memory::grow(&mut self.columns, cells)
    }

    /// Adds the front of the next loss, which starts on diagonal `low`.
    #[inline]
    pub fn push(&mut self, low: isize, front: &[i32]) -> Result<()> {
        let start = self.columns.len();
        memory::push(&mut self.fronts, (low, start..start + front.len()))?;
        memory::grow(&mut self.columns, front.len())?;
        self.columns.extend_from_slice(front);
        Ok(())
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.columns[..])
    }

    /// Never wrongly true, and true of every cell on an optimal path at its own loss.
    fn loses_at_most(&self, loss: usize, i: usize, j: usize) -> bool {
        let (low, range) = &self.fronts[loss];
        let front = self.columns[range.clone()].get((j as isize - i as isize - low) as usize);
        front.is_some_and(|&furthest| furthest >= j as i32)
    }

    /// The path to `finish` that the tie rule picks.
    pub fn walk_back(&self, pair: &Wavefront, finish: Finish) -> Result<Path> {
        let (Finish { mut i, mut j, mut loss, .. }, mut path) = (finish, Path::default());
        memory::grow(&mut path.runs, (2 * loss / pair.lags.mismatch + 4).min(64))?;
        let (shape, losses) = (&pair.problem.shape, &pair.losses);
        let (mismatch, each) = (losses.mismatch as usize, pair.letter_losses());
        let has_final_gaps = pair.problem.scheme.has_final_gaps();
        loop {
            let mut length = common_suffix(&pair.query[..i], &pair.target[..j]);
            // A cheap end gap may beat a match.
            let is_on_last =
                |side: usize| has_final_gaps && [j == shape.columns, i == shape.rows][side];
            if length > 0
                && (is_on_last(INSERTION) || is_on_last(DELETION))
                && !self.loses_at_most(loss, i - 1, j - 1)
            {
                length = 0;
            }
            if shape.mode.start.is_anywhere() {
                length = length.min((each[0] * i + each[1] * j - loss) / (each[0] + each[1]));
            }
            path.push(Operation::Match, length)?;
            (i, j) = (i - length, j - length);
            if i == 0
                || j == 0
                || (shape.mode.start.is_anywhere() && each[0] * i + each[1] * j == loss)
            {
                break;
            }
            let differs = pair.query[i - 1] != pair.target[j - 1];
            if differs && loss >= mismatch && self.loses_at_most(loss - mismatch, i - 1, j - 1) {
                path.push(Operation::Mismatch, 1)?;
                (i, j, loss) = (i - 1, j - 1, loss - mismatch);
                continue;
            }
            let shortest_gap = |side: usize| {
                let is_last = has_final_gaps && [j == shape.columns, i == shape.rows][side];
                let end_gap =
                    losses.overhangs[END][side].filter(|_| is_last && !shape.mode.end.frees(side));
                let before = |length| {
                    let cost =
                        end_gap.map_or_else(|| losses.gap(side, length), |gap| gap.cost(length));
                    Some((length, loss.checked_sub(cost as usize)?))
                };
                (1..=[i, j][side]).map_while(before).find(|&(length, loss)| match side {
                    INSERTION => self.loses_at_most(loss, i - length, j),
                    _ => self.loses_at_most(loss, i, j - length),
                })
            };
            if let Some((length, before)) = shortest_gap(INSERTION) {
                path.push(Operation::Insertion, length)?;
                (i, loss) = (i - length, before);
            } else {
                let (length, before) =
                    shortest_gap(DELETION).expect("some step leads to every cell");
                path.push(Operation::Deletion, length)?;
                (j, loss) = (j - length, before);
            }
        }
        if !shape.mode.start.frees_query() {
            path.push(Operation::Insertion, std::mem::take(&mut i))?;
        }
        if !shape.mode.start.frees_target() {
            path.push(Operation::Deletion, std::mem::take(&mut j))?;
        }
        path.runs.reverse();
        Ok(Path { query_start: i, target_start: j, ..path })
    }
}
