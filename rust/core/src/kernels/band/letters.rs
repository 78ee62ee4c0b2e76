//! Substitution scores for the turns of the band kernel.

use std::ops::Range;

use super::fill::BandLane;
use super::lanes_used;
use crate::error::Result;
use crate::model::{Codes, Problem, Substitution};
use crate::runtime::memory;
use crate::runtime::simd::{MAX_LANES, Vector};

/// The two sequences, laid out so that a phase reads each as one run.
pub struct BandLetters<'a, T> {
    problem: &'a Problem<'a, i64>,
    /// Reversed, with row `i` at index `rows + MAX_LANES - i`. Empty under a table.
    query: Vec<T>,
    /// With column `j` at index `j + 2 * MAX_LANES`. Empty under a table.
    target: Vec<T>,
}

impl<'a, T: BandLane> BandLetters<'a, T> {
    pub fn new(problem: &'a Problem<'a, i64>) -> Result<Self> {
        let (mut query, mut target) = (Vec::new(), Vec::new());
        if let Substitution::Equality { .. } = problem.scheme.substitution {
            query = memory::filled(T::from_code(u32::MAX - 1), problem.shape.rows + 2 * MAX_LANES)?;
            let rows = query[MAX_LANES..][..problem.shape.rows].iter_mut();
            match problem.query {
                Codes::Narrow(codes) => rows
                    .zip(codes.iter().rev())
                    .for_each(|(row, &code)| *row = T::from_code(code.into())),
                Codes::Wide(codes) => {
                    rows.zip(codes.iter().rev()).for_each(|(row, &code)| *row = T::from_code(code))
                }
            }
            target =
                memory::filled(T::from_code(u32::MAX), problem.shape.columns + 4 * MAX_LANES + 1)?;
            problem.target.map_into(&mut target[2 * MAX_LANES + 1..], T::from_code);
        }
        Ok(Self { problem, query, target })
    }

    /// Under match and mismatch, what gives the scores of each of `turns`, counted from the first.
    /// The hot loop waits on its own results, and so has the time to compare letters.
    #[inline(always)]
    pub fn comparer<V: Vector<Lane = T>, const N: usize>(
        &self,
        token: V::Token,
        turns: Range<usize>,
    ) -> Option<impl Fn(usize) -> [[V; N]; 2]> {
        let Problem { scheme, shape, .. } = self.problem;
        let Substitution::Equality { same, different } = scheme.substitution else { return None };
        let same = V::splat(token, T::from_number(same));
        let different = V::splat(token, T::from_number(different));
        let (count, width) = (turns.len(), N * V::LANES);
        let rows = &self.query[shape.rows + MAX_LANES - (turns.end - 1)..][..count - 1 + width];
        let column = (turns.start as isize + shape.band.low + 2 * MAX_LANES as isize) as usize;
        let columns = &self.target[column..][..count + width];
        Some(
            #[inline(always)]
            move |turn: usize| {
                assert!(turn < count);
                // SAFETY: `turn < count`, and both slices were cut to reach that far.
                let (rows, columns) = unsafe {
                    (
                        rows.get_unchecked(count - 1 - turn..count - 1 - turn + N * V::LANES),
                        columns.get_unchecked(turn..turn + N * V::LANES + 1),
                    )
                };
                let mut scores = [[same; N]; 2];
                for (phase, x) in (0..2 * N).map(|vector| (vector / N, vector % N)) {
                    let (row, column) = (&rows[x * V::LANES..], &columns[phase + x * V::LANES..]);
                    let equal = V::load(token, row).equals(V::load(token, column));
                    scores[phase][x] = V::select(equal, same, different);
                }
                scores
            },
        )
    }

    /// Writes `2 * N` vectors of substitution scores a turn.
    #[inline(always)]
    pub fn score<V: Vector<Lane = T>, const N: usize>(
        &self,
        token: V::Token,
        turns: Range<usize>,
        out: &mut [T],
    ) {
        let Problem { query, target, scheme, shape, .. } = self.problem;
        let out = out.chunks_exact_mut(2 * N * V::LANES);
        if let Some(compare) = self.comparer::<V, N>(token, turns.clone()) {
            for (turn, out) in (0..turns.len()).zip(out) {
                for (x, scores) in compare(turn).as_flattened().iter().enumerate() {
                    scores.store(&mut out[x * V::LANES..]);
                }
            }
        } else if let Substitution::Table(table) = &scheme.substitution {
            for (turn, out) in turns.zip(out) {
                for x in turn.saturating_sub(shape.rows)..lanes_used(shape).min(turn) {
                    let scores = table.row(query.at(turn - x - 1));
                    for phase in 0..2 {
                        let letter = ((turn + x + phase) as isize + shape.band.low - 1) as usize;
                        if letter < shape.columns {
                            out[phase * N * V::LANES + x] =
                                T::from_number(scores[target.at(letter) as usize]);
                        }
                    }
                }
            }
        }
    }
}
