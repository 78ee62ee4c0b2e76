//! The private extension module `seqkit._core`. Its types are declared in python/seqkit/_core.pyi.

mod alignment;
mod alignments;
mod allocation;
mod arrays;
mod automata;
mod callbacks;
mod composition;
mod distances;
mod encode;
mod engine;
mod errors;
mod fastx;
#[cfg(feature = "fault-injection")]
mod fault_injection;
mod find;
mod kind;
mod optima;
mod origin;
mod pair_calls;
mod reading;
mod repeats;
mod request;
mod rows;
mod running;
mod scoring;
mod search;
mod simd;
mod variants;

// Nothing has been tried on a build of Python without the GIL.
#[pyo3::pymodule(gil_used = true)]
mod _core {
    #[cfg(feature = "fault-injection")]
    #[pymodule_export]
    use crate::fault_injection::run_out_of_memory_at;
    #[pymodule_export]
    use crate::{
        alignment::Alignment,
        alignments::{Alignments, count_cigars},
        automata::{Dfa, MotifAutomaton, SuffixAutomaton},
        distances::{edit_distance, lcs, lcs_length},
        encode::Sequences,
        engine::Engine,
        fastx::{scan_fasta, scan_fastq, scan_letters},
        find::find,
        kind::guess_kind,
        optima::Optima,
        pair_calls::PairCalls,
        repeats::find_repeats,
        scoring::Scoring,
        simd::{simd_level, simd_levels},
    };

    /// How far from an alignment its letters' neighbours reach, for its composition.
    #[pymodule_export]
    const NEIGHBOURS_EACH_SIDE: usize = seqkit_core::NEIGHBOURS_EACH_SIDE;

    /// Lets a benchmark refuse a debug build.
    #[pymodule_export]
    const BUILD_PROFILE: &str = if cfg!(debug_assertions) { "debug" } else { "release" };
}
