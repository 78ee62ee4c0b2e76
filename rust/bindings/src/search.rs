//! What an index has found, as columns.

use pyo3::prelude::*;
use pyo3::types::PyDict;
use seqkit_core::{Found, Path, Score, SearchHit};

use crate::allocation::list_of;
use crate::arrays::packed_column;
use crate::reading::cigar_of;
use crate::scoring::Scoring;

/// Numbers are packed in 64 bits.
pub fn search_columns<'py>(
    py: Python<'py>,
    found: &Found,
    scoring: &Scoring,
) -> PyResult<Bound<'py, PyDict>> {
    let (columns, is_whole) = (PyDict::new(py), scoring.is_whole());
    let of_hits = |field: &dyn Fn(&SearchHit) -> u64| {
        packed_column(py, &found.hits, |hit| field(hit).to_ne_bytes())
    };
    let of_paths = |field: fn(&Path) -> usize| {
        packed_column(py, &found.paths, |path| (field(path) as u64).to_ne_bytes())
    };
    columns.set_item("queries", of_hits(&|hit| hit.query.into())?)?;
    columns.set_item("targets", of_hits(&|hit| hit.target.into())?)?;
    columns.set_item("strands", of_hits(&|hit| hit.strand.into())?)?;
    columns.set_item(
        "scores",
        of_hits(&|hit| scoring.units.to_bits(Some(Score::Integer(hit.score)), is_whole))?,
    )?;
    columns.set_item("is_whole", is_whole)?;
    columns.set_item("query_starts", of_paths(|path| path.query_start)?)?;
    columns.set_item("target_starts", of_paths(|path| path.target_start)?)?;
    columns.set_item("cigars", list_of(py, found.paths.iter().map(|path| cigar_of(py, path)))?)?;
    columns.set_item(
        "unsettled",
        packed_column(py, &found.unsettled, |&query| u64::from(query).to_ne_bytes())?,
    )?;
    Ok(columns)
}
