//! Many pairs in one call: sharing them between threads, and grouping them so that lanes stay full.

mod alignments;
mod grouping;
mod matrix;
mod pairs;

pub use alignments::Alignments;

use crate::{Codes, Job, Options, Score, Scoring, Sequences};

/// What a pair costs besides its cells, in cells.
const CELLS_PER_PAIR: usize = 1 << 11;

/// Takes each score with its place in the output, in no set order. `None` means that no path fits.
pub type ScoreSink<'a> = &'a (dyn Fn(usize, Option<Score>) + Sync);

/// Sequences whose codes lie within the scoring's table, if it has one.
#[derive(Clone, Copy)]
pub struct Batch<'a> {
    pub queries: &'a Sequences,
    pub targets: &'a Sequences,
    pub scoring: &'a Scoring,
    pub options: &'a Options,
}

impl<'a> Batch<'a> {
    fn job(&self, query: Codes<'a>, target: Codes<'a>) -> Job<'a> {
        Job { query, target, scoring: self.scoring, options: self.options }
    }

    /// Bits that tell every letter apart from the others and from the lane kernel's padding.
    fn code_bits(&self) -> u32 {
        let highest = self.queries.highest_code().max(self.targets.highest_code());
        u64::BITS - (u64::from(highest) + 2).leading_zeros()
    }
}
