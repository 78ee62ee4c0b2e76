//! Kernels for unit costs, which hold a column of the table in the bits of a word.

pub mod lanes;
mod lcs;
pub mod myers;
pub mod text;
