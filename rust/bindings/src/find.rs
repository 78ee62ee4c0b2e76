//! Motif search. Python gives the letters their codes, and builds hits from the columns returned.

use pyo3::prelude::*;
use pyo3::types::PyBytes;
use seqkit_core::memory;
use seqkit_core::motifs::{Alphabet, Hit, Method, Search, Tolerance};

use crate::allocation::vector_of;
use crate::arrays::packed_column;
use crate::encode::SequenceView;
use crate::errors::InputError;
use crate::running::{ALWAYS_LONG, run};
use crate::simd;

/// How to read the text.
#[derive(FromPyObject)]
#[expect(clippy::large_enum_variant, reason = "there is one for each call")]
pub enum TextEncoding {
    /// The text is bytes. These are each byte's code and, for IUPAC, each code's set of bases.
    OfBytes([u8; 256], Option<[u8; 256]>),
    /// The text is packed 32-bit codes, all below this number.
    Wide(usize),
}

/// The starts, ends, motif numbers and errors of all hits, each as packed 64-bit integers.
///
/// `joined` has the texts that `text` is made of, and the letters between two. Then
/// a fifth column has the index of each hit's text.
#[pyfunction]
#[pyo3(signature = (motifs, text, codes, *, is_reverse, method, mismatches, edits, every_end, circular, max_hits, threads, simd, joined = None))]
#[expect(clippy::too_many_arguments, reason = "they are Python's keywords")]
pub fn find<'py>(
    motifs: &Bound<'py, PyAny>,
    text: &Bound<'py, PyAny>,
    codes: TextEncoding,
    is_reverse: &Bound<'py, PyAny>,
    method: &str,
    mismatches: usize,
    edits: usize,
    every_end: bool,
    circular: bool,
    max_hits: usize,
    threads: usize,
    simd: Option<&str>,
    joined: Option<(Bound<'py, PyAny>, usize)>,
) -> PyResult<Vec<Bound<'py, PyBytes>>> {
    let (py, SequenceView::Bytes(bytes)) = (text.py(), SequenceView::of(text)?) else {
        return Err(InputError::new_err("the text must be bytes or ASCII"));
    };
    let search = Search {
        motifs: &vector_of(motifs, |motif| vector_of(&motif, |code| code.extract()))?,
        is_reverse: &vector_of(is_reverse, |flag| flag.extract())?,
        alphabet: &match codes {
            TextEncoding::OfBytes(codes, bases) => Alphabet::of_bytes(codes, bases),
            TextEncoding::Wide(size) => Alphabet::of_codes(size),
        },
        tolerance: if edits > 0 {
            Tolerance::Edits { limit: edits, every_end }
        } else {
            Tolerance::Mismatches(mismatches)
        },
        circular,
        method: match method {
            "auto" => Method::Fastest,
            "naive" => Method::Naive,
            "kmp" => Method::KnuthMorrisPratt,
            "automaton" => Method::Automaton,
            _ => return Err(InputError::new_err(format!("there is no method {method:?}"))),
        },
        max_hits,
        threads,
        level: simd::level(simd)?,
    };
    if let Some((texts, between)) = joined {
        let mut next = 0usize;
        let spans = vector_of(&texts, |text| {
            let span = next..next.saturating_add(text.len()?);
            next = span.end.saturating_add(between);
            if span.end <= bytes.len() {
                Ok(span)
            } else {
                Err(InputError::new_err("the joined text is shorter than its parts"))
            }
        })?;
        let hits = run(py, ALWAYS_LONG, |progress| search.run_joined(bytes, &spans, progress))?;
        let mut columns = columns_of(py, &hits, |(_, hit)| hit)?;
        columns.push(packed_column(py, &hits, |&(text, _)| (text as i64).to_ne_bytes())?);
        return Ok(columns);
    }
    let hits = run(py, ALWAYS_LONG, |progress| {
        let TextEncoding::Wide(_) = codes else { return search.run(bytes, progress) };
        let wide = memory::collect(bytes.as_chunks().0.iter().copied().map(u32::from_ne_bytes))?;
        search.run(&wide, progress)
    })?;
    columns_of(py, &hits, |hit| hit)
}

fn columns_of<'py, T>(
    py: Python<'py>,
    items: &[T],
    hit: impl Fn(&T) -> &Hit,
) -> PyResult<Vec<Bound<'py, PyBytes>>> {
    Ok(vec![
        packed_column(py, items, |item| (hit(item).start as i64).to_ne_bytes())?,
        packed_column(py, items, |item| (hit(item).end as i64).to_ne_bytes())?,
        packed_column(py, items, |item| i64::from(hit(item).motif).to_ne_bytes())?,
        packed_column(py, items, |item| i64::from(hit(item).errors).to_ne_bytes())?,
    ])
}
