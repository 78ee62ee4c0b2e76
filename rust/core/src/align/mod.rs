//! Requests for alignments: one pair, a batch, a plain distance, or the bias in a hit.

mod anchored;
mod batch;
mod composition;
mod distance;
mod pair;
mod plan;
mod search;
mod solve;
mod top;
mod windows;

pub use batch::{Alignments, Batch, ScoreSink};
pub use composition::{CompositionBias, NEIGHBOURS_EACH_SIDE};
pub use distance::Texts;
pub use pair::Job;
pub use search::{Found, Indexes, Search, SearchHit};
