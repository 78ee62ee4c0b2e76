//! The results of `align_pairs`.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyList, PySlice, PyString, PyTuple};
use pyo3::{IntoPyObjectExt, PyTraverseError, PyVisit};
use seqkit_core::{Operation, Path, memory};

use crate::alignment::Alignment;
use crate::allocation::{list_of, vector_of};
use crate::arrays::packed_column;
use crate::encode::record_of;
use crate::errors::{InputError, OrRaise};
use crate::origin::Origin;
use crate::reading::cigar_of;
use crate::running::check_signals_periodically;
use crate::scoring::Units;

/// The results of a batch, kept compactly. Each is made into an object when it is read.
#[pyclass(frozen, sequence, module = "seqkit._core")]
pub struct Alignments {
    /// The queries and the targets.
    sequences: [Py<PyTuple>; 2],
    /// On the forward and on the reverse strand, where each was tried.
    strands: [Option<Arc<Strand>>; 2],
    origin: OnceLock<BatchOrigin>,
}

type Strand = (seqkit_core::Alignments, Units);

struct BatchOrigin {
    /// Each side's items as they were given, if any may be a record.
    given: [Option<Py<PyTuple>>; 2],
    /// The place among them of the first pair.
    first: usize,
    scorer: Py<PyAny>,
}

impl Alignments {
    pub fn new(sequences: [Py<PyTuple>; 2], found: seqkit_core::Alignments, units: Units) -> Self {
        Self { sequences, strands: [Some(Arc::new((found, units))), None], origin: OnceLock::new() }
    }

    /// The strand on which a pair does better, and whether that is the reverse one.
    #[inline]
    fn better_strand(&self, index: usize) -> (&Strand, bool) {
        match &self.strands {
            [Some(forward), None] => (forward, false),
            [None, Some(reverse)] => (reverse, true),
            [Some(forward), Some(reverse)] => {
                let wins = reverse.0.score(index).is_some_and(|score| {
                    let beats = |rival| reverse.1.exceeds(score, forward.1, rival);
                    forward.0.score(index).is_none_or(beats)
                });
                (if wins { reverse } else { forward }, wins)
            }
            [None, None] => unreachable!("a batch is made with a strand"),
        }
    }

    #[inline(always)]
    fn get(&self, py: Python<'_>, index: usize) -> PyResult<Option<Alignment>> {
        let [queries, targets] = &self.sequences;
        let pair = [queries.bind(py).get_item(index)?, targets.bind(py).get_item(index)?];
        let ((all, units), is_reverse) = self.better_strand(index);
        let mut origin = Origin::default();
        if let Some(BatchOrigin { given, first, scorer }) = self.origin.get() {
            for ((record, items), letters) in origin.records.iter_mut().zip(given).zip(&pair) {
                if let Some(items) = items {
                    *record = record_of(&items.bind(py).get_item(first + index)?, letters)?;
                }
            }
            origin.scorer = Some(scorer.clone_ref(py));
        }
        let found = all.get(index).or_raise()?;
        Ok(found.map(|found| Alignment::in_batch(pair, found, *units, is_reverse, origin)))
    }
}

/// A path's counts of `=`, `X`, `I` and `D`.
fn operation_counts(path: &Path) -> [u64; 4] {
    [Operation::Match, Operation::Mismatch, Operation::Insertion, Operation::Deletion]
        .map(|operation| path.count(operation) as u64)
}

/// Those counts for each CIGAR, packed in 64 bits.
#[pyfunction]
pub fn count_cigars<'py>(cigars: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyBytes>> {
    let counts = vector_of(cigars, |cigar| {
        let path = Path::from_cigar(cigar.cast::<PyString>()?.to_str()?, 0, 0).or_raise()?;
        Ok(operation_counts(&path))
    })?;
    packed_column(cigars.py(), counts.as_flattened(), |count| count.to_ne_bytes())
}

#[pymethods]
impl Alignments {
    /// Tells the alignments their origin. Only the first call counts.
    fn remember(
        &self,
        queries: Option<Py<PyTuple>>,
        targets: Option<Py<PyTuple>>,
        first: usize,
        scorer: Py<PyAny>,
    ) {
        _ = self.origin.set(BatchOrigin { given: [queries, targets], first, scorer });
    }

    /// These, which are of the reverse complements of `queries`, where they beat those of `forward`.
    fn as_reverse_strand(
        &self,
        queries: Bound<'_, PyTuple>,
        forward: Option<&Self>,
    ) -> PyResult<Self> {
        let py = queries.py();
        let lengths = |side: &Bound<PyTuple>| vector_of(side, |sequence| sequence.len());
        let own = lengths(self.sequences[0].bind(py))?;
        if lengths(&queries)? != own
            || forward.is_some_and(|forward| forward.__len__(py) != own.len())
        {
            return Err(InputError::new_err("both strands must have the same pairs"));
        }
        Ok(Self {
            sequences: [queries.unbind(), self.sequences[1].clone_ref(py)],
            strands: [
                forward.and_then(|forward| forward.strands[0].clone()),
                self.strands[0].clone(),
            ],
            origin: OnceLock::new(),
        })
    }

    /// For each pair, packed in 64 bits: its score as a float; whether it is on the reverse strand;
    /// where its path starts in query and target; and its counts of `=`, `X`, `I` and `D`. A pair without
    /// an alignment has NaN and zeros. With `cigars`, those come too.
    fn counts<'py>(
        &self,
        py: Python<'py>,
        cigars: bool,
    ) -> PyResult<(Bound<'py, PyBytes>, Bound<'py, PyList>)> {
        let (mut rows, spelt) =
            (memory::with_capacity(self.__len__(py)).or_raise()?, PyList::empty(py));
        for index in 0..self.__len__(py) {
            let ((all, units), is_reverse) = self.better_strand(index);
            let found = all.get(index).or_raise()?;
            let mut row = [0; 8];
            row[0] = f64::NAN.to_bits();
            if let Some(seqkit_core::Alignment { score, path, .. }) = &found {
                row[0] = units.to_float(Some(*score)).to_bits();
                row[1] = u64::from(is_reverse);
                (row[2], row[3]) = (path.query_start as u64, path.target_start as u64);
                row[4..].copy_from_slice(&operation_counts(path));
            }
            if cigars {
                spelt.append(found.map(|found| cigar_of(py, &found.path)).transpose()?)?;
            }
            rows.push(row);
            check_signals_periodically(py, index + 1)?;
        }
        Ok((packed_column(py, rows.as_flattened(), |number| number.to_ne_bytes())?, spelt))
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        self.sequences.iter().try_for_each(|side| visit.call(side))?;
        let Some(origin) = self.origin.get() else { return Ok(()) };
        origin.given.iter().try_for_each(|side| visit.call(side))?;
        visit.call(&origin.scorer)
    }

    fn __len__(&self, py: Python<'_>) -> usize {
        self.sequences[0].bind(py).len()
    }

    fn __getitem__<'py>(&self, index: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let py = index.py();
        let length = self.__len__(py) as isize;
        if let Ok(slice) = index.cast::<PySlice>() {
            let slice = slice.indices(length)?;
            let indices = (0..slice.slicelength as isize).map(|k| slice.start + k * slice.step);
            let items = indices.map(|index| self.get(py, index as usize));
            return Ok(list_of(py, items)?.into_any());
        }
        let index: isize = index.extract()?;
        if !(-length..length).contains(&index) {
            return Err(PyIndexError::new_err(format!("there is no pair {index} among {length}")));
        }
        self.get(py, index.rem_euclid(length) as usize)?.into_bound_py_any(py)
    }

    fn __iter__(this: Py<Self>) -> AlignmentIterator {
        AlignmentIterator { alignments: this, next: AtomicUsize::new(0) }
    }
}

#[pyclass(frozen, module = "seqkit._core")]
struct AlignmentIterator {
    alignments: Py<Alignments>,
    next: AtomicUsize,
}

#[pymethods]
impl AlignmentIterator {
    fn __iter__(this: Py<Self>) -> Py<Self> {
        this
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.alignments)
    }

    fn __next__(&self, py: Python<'_>) -> PyResult<Option<Option<Alignment>>> {
        let (alignments, index) = (self.alignments.get(), self.next.fetch_add(1, Relaxed));
        (index < alignments.__len__(py)).then(|| alignments.get(py, index)).transpose()
    }
}
