//! Exact pairwise sequence alignment on vectorised kernels.
//!
//! A request flows one way: [`Codes`] and a [`Scoring`] make a problem, the planner picks a kernel
//! for it, the kernel finds the best end cell, and one walker follows trace flags back to a
//! run-length [`Path`]. Every kernel returns the same path; docs/algorithms.md says why.
//!
//! Throughout, `i` counts query letters (rows) and `j` target letters (columns).

pub mod automata;
mod band;
mod batch;
mod bits;
mod codes;
mod costs;
mod error;
pub mod find;
mod gapless;
mod general;
mod lanes;
mod matching;
pub mod memory;
mod mismatches;
mod options;
mod pair;
mod path;
mod plan;
mod problem;
mod proof;
pub mod records;
mod recurrence;
mod repeats;
mod scoring;
mod seeds;
mod sequences;
mod simd;
mod solve;
mod strip;
mod threads;
mod traceback;
mod translate;
mod watch;
mod wavefront;

#[cfg(test)]
mod tests;

pub use batch::{Alignments, Batch, ScoreSink};
pub use bits::text::{Letter, Texts};
pub use codes::{CodeBuffer, Codes};
pub use error::{Error, Result};
pub use general::{GapCost, Optima, Piece};
pub use options::{Band, Forced, FreeEnds, Options};
pub use pair::{Alignment, Job};
pub use path::{Operation, Path, Run, abridged};
pub use plan::{Kernel, Plan};
pub use repeats::{Repeat, RepeatSearch};
pub use scoring::{Number, Scheme, Score, Scoring};
pub use sequences::Sequences;
pub use simd::Level;
pub use translate::ByteCodes;
pub use watch::Watch;
