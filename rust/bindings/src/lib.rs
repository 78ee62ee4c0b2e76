//! The private extension module `seqkit._core`. Its types are declared in python/seqkit/_core.pyi.

mod alignment;
mod alignments;
mod allocation;
mod arrays;
mod automata;
mod encode;
mod engine;
mod errors;
mod find;
mod letter_codes;
mod letters;
mod optima;
mod records;
mod repeats;
mod running;
mod scoring;
mod sequences;
mod simd;
mod text;
mod text_codes;

#[pyo3::pymodule]
mod _core {
    #[pymodule_export]
    use crate::{
        alignment::Alignment,
        alignments::Alignments,
        allocation::run_out_of_memory_at,
        automata::{Dfa, MotifAutomaton, SuffixAutomaton},
        engine::Engine,
        find::find,
        optima::Optima,
        records::{scan_fasta, scan_fastq, scan_letters},
        repeats::find_repeats,
        scoring::Scoring,
        sequences::Sequences,
        simd::{simd_level, simd_levels},
        text::{edit_distance, lcs, lcs_length},
    };

    /// Lets a benchmark refuse a debug build.
    #[pymodule_export]
    const BUILD_PROFILE: &str = if cfg!(debug_assertions) { "debug" } else { "release" };
}
