//! Finite automata over letter codes.

mod dfa;

pub use dfa::Dfa;
