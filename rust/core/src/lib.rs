//! Exact pairwise sequence alignment on vectorised kernels.
//!
//! A request flows one way: [`Codes`] and a [`Scoring`] make a problem, the planner picks a kernel
//! for it, the kernel finds the best end cell, and one walker follows trace flags back to a
//! run-length [`Path`]. Every kernel returns the same path; docs/algorithms.md says why.
//!
//! Throughout, `i` counts query letters (rows) and `j` target letters (columns).

mod align;
mod bounds;
mod error;
pub mod fastx;
mod kernels;
mod model;
mod runtime;
mod text;

#[cfg(test)]
mod tests;

pub use align::{
    Alignments, Batch, CompositionBias, Found, Indexes, Job, NEIGHBOURS_EACH_SIDE, ScoreSink,
    Search, SearchHit, Texts,
};
pub use error::{Error, Result};
pub use kernels::bits::Letter;
pub use kernels::general::Optima;
pub use model::{
    Affine, Alignment, Band, CodeBuffer, Codes, EndGaps, ForbiddenGaps, Forced, Gaps, Kernel, Mode,
    Operation, Options, Path, Piecewise, Plan, Run, Scorer, Scoring, Sequences, Substitution,
    Terminus, abridged,
};
pub use runtime::simd::{ByteCodes, Level};
pub use runtime::{Number, Progress, Score, memory};
pub use text::repeats::{Repeat, RepeatSearch};
pub use text::{automata, motifs};
