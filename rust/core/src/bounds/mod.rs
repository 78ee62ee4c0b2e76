//! What rules cells out. docs/algorithms.md has the proof of each bound.

pub mod ahead;
pub mod anchors;
pub mod band_proof;
pub mod blocks;
pub mod costs;
pub mod deletion_variants;
pub mod diagonal;
pub mod kmer_index;
mod kmers;
pub mod losses;
pub mod pigeonhole;
pub mod potential;
pub mod proven_anchors;
pub mod seeds;
