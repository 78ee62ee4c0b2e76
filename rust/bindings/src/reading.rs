//! What an alignment tells of its runs and its pairs of letters.

use std::sync::atomic::Ordering::Relaxed;

use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString};
use seqkit_core::{Operation, Path, memory};

use crate::arrays;
use crate::encode::SequenceView;
use crate::errors::OrRaise;

#[inline]
pub fn cigar_of<'py>(py: Python<'py>, path: &Path) -> PyResult<Bound<'py, PyString>> {
    path.with_cigar(|cigar| PyString::from_bytes(py, cigar)).or_raise()?
}

pub fn sam_code(operation: Operation) -> u8 {
    match operation {
        Operation::Insertion => 1,
        Operation::Deletion => 2,
        Operation::Match => 7,
        Operation::Mismatch => 8,
    }
}

/// For each letter of the query (`side` 0) or the target, the position that it faces, or -1.
pub fn faced_positions<'py>(
    py: Python<'py>,
    path: &Path,
    is_reverse: bool,
    lengths: [usize; 2],
    side: usize,
) -> PyResult<Bound<'py, PyAny>> {
    arrays::filled_by(py, &[lengths[side]], "int64", |slots| {
        slots.iter().for_each(|slot| slot.store(u64::MAX, Relaxed));
        for (i, j) in path.paired_cells() {
            let pair = [if is_reverse { lengths[0] - i } else { i - 1 }, j - 1];
            slots[pair[side]].store(pair[1 - side] as u64, Relaxed);
        }
        Ok(())
    })
}

/// How often each pair of a query letter and a target letter is aligned.
pub fn pair_counts<'py>(
    path: &Path,
    [query, target]: [&Bound<'py, PyAny>; 2],
) -> PyResult<Bound<'py, PyDict>> {
    let (py, counts) = (query.py(), PyDict::new(query.py()));
    match (SequenceView::of(query)?, SequenceView::of(target)?) {
        (SequenceView::Bytes(query), SequenceView::Bytes(target)) => {
            let mut pairs =
                memory::collect(path.paired_cells().map(|(i, j)| [query[i - 1], target[j - 1]]))
                    .or_raise()?;
            pairs.sort_unstable();
            for equal in pairs.chunk_by(PartialEq::eq) {
                let [a, b] = equal[0].map(char::from);
                counts.set_item((a, b), equal.len())?;
            }
        }
        (query, target) => {
            let (query, target) = (query.to_tuple(py)?, target.to_tuple(py)?);
            for (i, j) in path.paired_cells() {
                let pair = (query.get_item(i - 1)?, target.get_item(j - 1)?).into_pyobject(py)?;
                let known = counts.get_item(&pair)?.map_or(Ok(0usize), |count| count.extract())?;
                counts.set_item(pair, known + 1)?;
            }
        }
    }
    Ok(counts)
}

/// The path with a match wherever the function `same` holds of the two letters.
pub fn rematched<'py>(
    path: &Path,
    [query, target]: [&Bound<'py, PyAny>; 2],
    same: &Bound<'py, PyAny>,
) -> PyResult<Path> {
    let (py, mut failure) = (same.py(), None);
    let (query, target) =
        (SequenceView::of(query)?.to_tuple(py)?, SequenceView::of(target)?.to_tuple(py)?);
    let is_same = |i, j| same.call1((query.get_item(i)?, target.get_item(j)?))?.is_truthy();
    let path = path.rematched(|i, j| {
        failure.is_none() && is_same(i, j).unwrap_or_else(|error| failure.replace(error).is_some())
    });
    failure.map_or_else(|| path.or_raise(), Err)
}
