//! The differences between the two sequences of an alignment.

use pyo3::prelude::*;
use pyo3::types::{PyList, PySequence};
use seqkit_core::{Operation, Path};

use crate::encode::SequenceView;
use crate::running::check_signals_periodically;

/// The fields of a `Variant`, in order, for each mismatch and each gap. A run of mismatches where
/// the query has the letter `unknown`, in either case, is one.
///
/// The query must read along the target. If `is_reverse`, its positions count from its other end.
pub fn differences<'py>(
    path: &Path,
    [query, target]: [&Bound<'py, PyAny>; 2],
    is_reverse: bool,
    unknown: u8,
) -> PyResult<Bound<'py, PyList>> {
    let (py, letters, found) = (query.py(), SequenceView::of(query)?, PyList::empty(query.py()));
    let is_unknown = |i: usize| match &letters {
        SequenceView::Bytes(bytes) => bytes[i].eq_ignore_ascii_case(&unknown),
        SequenceView::Text(points) => {
            u8::try_from(points[i]).is_ok_and(|byte| byte.eq_ignore_ascii_case(&unknown))
        }
        SequenceView::Tokens(_) => false,
    };
    let (query, target) = (query.cast::<PySequence>()?, target.cast::<PySequence>()?);
    let add = |kind: &str, (i, down): (usize, usize), (j, across): (usize, usize)| {
        let start = if is_reverse { letters.len() - i - down } else { i };
        let (reference, alternative) =
            (target.get_slice(j, j + across)?, query.get_slice(i, i + down)?);
        found.append((kind, j, j + across, start, start + down, reference, alternative))?;
        check_signals_periodically(py, found.len())
    };
    let (mut i, mut j) = (path.query_start, path.target_start);
    for run in &path.runs {
        let (operation, length) = (run.operation(), run.length());
        match operation {
            Operation::Match => {}
            Operation::Insertion => add("insertion", (i, length), (j, 0))?,
            Operation::Deletion => add("deletion", (i, 0), (j, length))?,
            Operation::Mismatch => {
                let mut done = 0;
                while done < length {
                    let unknowns = (i + done..i + length).take_while(|&i| is_unknown(i)).count();
                    let (kind, size) =
                        if unknowns > 0 { ("unknown", unknowns) } else { ("substitution", 1) };
                    add(kind, (i + done, size), (j + done, size))?;
                    done += size;
                }
            }
        }
        i += if operation == Operation::Deletion { 0 } else { length };
        j += if operation == Operation::Insertion { 0 } else { length };
    }
    Ok(found)
}
