//! A list of sequences, as one side of a batch.

use pyo3::prelude::*;
use pyo3::types::{PyList, PyTuple};
use pyo3::{PyTraverseError, PyVisit};
use seqkit_core::memory;

use super::scored_sides::{EncodingCache, Side};
use super::sequence::{Name, is_plain, may_be_record, plain};
use crate::errors::OrRaise;
use crate::running::check_signals_periodically;

/// One side of a batch. It keeps its latest encoding, so using it again is cheap.
#[pyclass(frozen, module = "seqkit._core")]
pub struct Sequences {
    #[pyo3(get)]
    pub plain: Py<PyTuple>,
    /// The items as they were given, if any may be a record.
    #[pyo3(get)]
    given: Option<Py<PyTuple>>,
    name: String,
    first: usize,
    cache: EncodingCache,
}

#[pymethods]
impl Sequences {
    #[new]
    #[pyo3(signature = (items, name, first = 0))]
    fn new(items: &Bound<'_, PyAny>, name: String, first: usize) -> PyResult<Self> {
        let (plain, given) = all_plain(items, Name { side: &name, index: Some(first) })?;
        Ok(Self { plain, given, name, first, cache: EncodingCache::default() })
    }

    fn __len__(&self, py: Python<'_>) -> usize {
        self.plain.bind(py).len()
    }

    fn letter_count(&self, py: Python<'_>) -> PyResult<usize> {
        self.plain.bind(py).iter_borrowed().map(|letters| letters.len()).sum()
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.plain)?;
        visit.call(&self.given)
    }
}

impl Sequences {
    pub fn items<'a, 'py: 'a>(
        &'a self,
        py: Python<'py>,
    ) -> PyResult<Vec<Borrowed<'a, 'py, PyAny>>> {
        memory::collect(self.plain.bind(py).iter_borrowed()).or_raise()
    }

    pub fn side<'a, 'py>(&'a self, items: &'a [Borrowed<'a, 'py, PyAny>]) -> Side<'a, 'py> {
        let name = Name { side: &self.name, index: Some(self.first) };
        Side { sequences: items, name, cache: Some(&self.cache) }
    }
}

/// The plain forms, and the items themselves if any may be a record. Each pass over a long list
/// misses the cache at every item, so plain items take as few passes as possible.
fn all_plain(items: &Bound<'_, PyAny>, name: Name) -> PyResult<(Py<PyTuple>, Option<Py<PyTuple>>)> {
    let py = items.py();
    let list = items.cast_exact::<PyList>().ok();
    let copy = list.map(|list| list.as_sequence().to_tuple()).transpose()?;
    let items = copy.as_ref().map_or(items, |tuple| tuple.as_any());
    if let Ok(tuple) = items.cast_exact::<PyTuple>()
        && tuple.iter_borrowed().all(|item| is_plain(&item))
    {
        return Ok((tuple.clone().unbind(), None));
    }
    let (letters, given, mut has_records) = (PyList::empty(py), PyList::empty(py), false);
    for (index, item) in items.try_iter()?.enumerate() {
        let item = item?;
        letters.append(plain(&item, name.after(index))?)?;
        has_records |= may_be_record(&item);
        given.append(item)?;
        check_signals_periodically(py, index + 1)?;
    }
    let frozen = |list: Bound<PyList>| list.as_sequence().to_tuple().map(Bound::unbind);
    Ok((frozen(letters)?, has_records.then(|| frozen(given)).transpose()?))
}
