//! Kernels for unit costs, which hold a column of the table in the bits of a word.

pub mod lanes;
pub mod myers;
