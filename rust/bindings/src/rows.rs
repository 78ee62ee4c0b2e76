//! The two rows of an alignment, with gaps put in.

use std::iter::once;

use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyString};
use seqkit_core::{Operation, Path, memory};

use crate::allocation::list_of;
use crate::encode::{SequenceView, text_of};
use crate::errors::OrRaise;

pub type Rows<'py> = (Bound<'py, PyAny>, Bound<'py, PyAny>);

/// The rows of the aligned ranges or, if `is_padded`, of the whole sequences. The query must read
/// along the target. A gap is `-` in text and bytes, and `None` among tokens.
pub fn gapped_rows<'py>(
    path: &Path,
    [query, target]: [&Bound<'py, PyAny>; 2],
    is_padded: bool,
) -> PyResult<Rows<'py>> {
    let (starts, lengths) = ([path.query_start, path.target_start], [query.len()?, target.len()?]);
    let overhangs = |[down, across]: [usize; 2]| {
        let runs = once((Operation::Insertion, down)).chain(once((Operation::Deletion, across)));
        runs.filter(move |_| is_padded)
    };
    let runs = overhangs(starts)
        .chain(path.runs.iter().map(|run| (run.operation(), run.length())))
        .chain(overhangs([lengths[0] - path.query_end(), lengths[1] - path.target_end()]));
    let row = |sequence, start: usize, gap: Operation| {
        let runs = runs.clone().map(|(operation, length)| (operation == gap, length));
        gapped(sequence, if is_padded { 0 } else { start }, runs)
    };
    Ok((row(query, starts[0], Operation::Deletion)?, row(target, starts[1], Operation::Insertion)?))
}

/// `runs` tells of each stretch whether it is a gap, and its length.
fn gapped<'py>(
    sequence: &Bound<'py, PyAny>,
    start: usize,
    runs: impl Iterator<Item = (bool, usize)> + Clone,
) -> PyResult<Bound<'py, PyAny>> {
    let (py, columns) = (sequence.py(), runs.clone().map(|(_, length)| length).sum());
    match SequenceView::of(sequence)? {
        SequenceView::Bytes(letters) => {
            let row = PyBytes::new_with(py, columns, |row| {
                spread(&letters[start..], runs, b'-', row);
                Ok(())
            })?;
            if sequence.is_instance_of::<PyBytes>() {
                return Ok(row.into_any());
            }
            Ok(PyString::from_bytes(py, row.as_bytes())?.into_any())
        }
        SequenceView::Text(points) => {
            let mut row = memory::filled(0, columns).or_raise()?;
            spread(&points[start..], runs, b'-'.into(), &mut row);
            text_of(py, row.iter().copied())
        }
        SequenceView::Tokens(tokens) => {
            let mut places = start..;
            let row = runs.flat_map(|(is_gap, length)| std::iter::repeat_n(is_gap, length));
            let token = |is_gap: bool| {
                let place = if is_gap { None } else { places.next() };
                place.map(|place| tokens.get_item(place)).transpose()
            };
            Ok(list_of(py, row.map(token))?.into_any())
        }
    }
}

fn spread<T: Copy>(
    mut letters: &[T],
    runs: impl Iterator<Item = (bool, usize)>,
    blank: T,
    mut row: &mut [T],
) {
    for (is_gap, length) in runs {
        let stretch;
        (stretch, row) = row.split_at_mut(length);
        if is_gap {
            stretch.fill(blank);
        } else {
            stretch.copy_from_slice(&letters[..length]);
            letters = &letters[length..];
        }
    }
}
