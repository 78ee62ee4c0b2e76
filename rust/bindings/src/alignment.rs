//! The public `seqkit.Alignment`. It lives here because a batch makes millions; how it is shown is
//! left to Python.

use std::hash::{DefaultHasher, Hash, Hasher};

use pyo3::prelude::*;
use pyo3::types::{PyDict, PyFloat, PyInt, PyList, PyString};
use pyo3::{PyTraverseError, PyVisit, intern};
use seqkit_core::{Operation, Path, abridged};

use crate::allocation::{bytes_of, list_of};
use crate::encode::{Name, plain, record_of};
use crate::errors::{InputError, InputTypeError, OrRaise};
use crate::origin::{Origin, PickledOrigin};
use crate::rows::Rows;
use crate::scoring::Units;
use crate::{callbacks, reading, rows, variants};

/// One alignment of a query with a target. Positions are 0-based and half-open.
///
/// Aligners return these; a backend builds one from a CIGAR of `=`, `X`, `I` and `D`.
#[pyclass(frozen, generic, module = "seqkit")]
pub struct Alignment {
    /// The whole query, as `str`, `bytes` or a tuple of tokens.
    #[pyo3(get)]
    query: Py<PyAny>,
    /// The whole target, as `str`, `bytes` or a tuple of tokens.
    #[pyo3(get)]
    target: Py<PyAny>,
    /// In the scorer's units: an `int` if all its numbers are.
    #[pyo3(get)]
    score: Py<PyAny>,
    /// On the reverse strand, it runs through the reverse complement of `query`.
    path: Path,
    is_reverse: bool,
    /// Whether the path reaches an edge of the band, so that a wider band might score better.
    #[pyo3(get)]
    touches_band: bool,
    origin: Origin,
}

impl Alignment {
    #[inline]
    pub fn found(
        [query, target]: [Bound<'_, PyAny>; 2],
        found: seqkit_core::Alignment,
        units: Units,
    ) -> Self {
        Self {
            score: units.to_python(query.py(), Some(found.score)).unbind(),
            query: query.unbind(),
            target: target.unbind(),
            path: found.path,
            is_reverse: false,
            touches_band: found.touches_band,
            origin: Origin::default(),
        }
    }

    /// One of a batch. On the reverse strand, `found` is of the reverse complement of the query.
    #[inline]
    pub fn in_batch(
        pair: [Bound<'_, PyAny>; 2],
        found: seqkit_core::Alignment,
        units: Units,
        is_reverse: bool,
        origin: Origin,
    ) -> Self {
        let mut made = Self::found(pair, found, units);
        (made.is_reverse, made.origin) = (is_reverse, origin);
        made
    }

    /// `given` has the query and the target as the user gave them.
    #[inline]
    pub fn remembering(
        mut self,
        given: [&Bound<'_, PyAny>; 2],
        scorer: Option<&Py<PyAny>>,
    ) -> PyResult<Self> {
        let py = given[0].py();
        let records =
            [record_of(given[0], self.query.bind(py))?, record_of(given[1], self.target.bind(py))?];
        self.origin = Origin { records, scorer: scorer.map(|scorer| scorer.clone_ref(py)) };
        Ok(self)
    }

    /// The same alignment, without its origin.
    pub fn copied(&self, py: Python<'_>) -> PyResult<Self> {
        let [query, target, score] =
            [&self.query, &self.target, &self.score].map(|field| field.clone_ref(py));
        let path = self.path.copied().or_raise()?;
        Ok(Self { query, target, score, path, origin: Origin::default(), ..*self })
    }

    /// The aligned part of the query, on the strand that was given.
    fn query_range(&self, py: Python<'_>) -> PyResult<[usize; 2]> {
        let (start, end) = (self.path.query_start, self.path.query_end());
        if !self.is_reverse {
            return Ok([start, end]);
        }
        self.query.bind(py).len().map(|length| [length - end, length - start])
    }

    /// The sequence that the path runs through.
    fn query_along_target<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let query = self.query.bind(py);
        if self.is_reverse {
            callbacks::OTHER_STRAND.call(py, (query, "the query"))
        } else {
            Ok(query.clone())
        }
    }

    fn lengths(&self, py: Python<'_>) -> PyResult<[usize; 2]> {
        Ok([self.query.bind(py).len()?, self.target.bind(py).len()?])
    }

    fn id_of(&self, py: Python<'_>, side: usize) -> PyResult<Option<Py<PyAny>>> {
        let record = self.origin.records[side].as_ref();
        record.map(|record| record.getattr(py, intern!(py, "id"))).transpose()
    }
}

#[pymethods]
impl Alignment {
    #[new]
    #[pyo3(signature = (query, target, *, score, cigar, query_start = 0, target_start = 0, touches_band = false, strand = "+", _origin = None))]
    #[expect(clippy::too_many_arguments, reason = "they are Python's keywords")]
    fn new(
        query: &Bound<'_, PyAny>,
        target: &Bound<'_, PyAny>,
        score: &Bound<'_, PyAny>,
        cigar: &Bound<'_, PyString>,
        query_start: isize,
        target_start: isize,
        touches_band: bool,
        strand: &str,
        _origin: Option<PickledOrigin>,
    ) -> PyResult<Self> {
        let given = [query, target];
        let (query, target) = (plain(query, Name::QUERY)?, plain(target, Name::TARGET)?);
        if query_start < 0 || target_start < 0 {
            return Err(InputError::new_err("query_start and target_start cannot be negative"));
        }
        let cigar = cigar.to_string_lossy();
        let mut path =
            Path::from_cigar(&cigar, query_start as usize, target_start as usize).or_raise()?;
        for (name, sequence, end) in
            [("query", &query, path.query_end()), ("target", &target, path.target_end())]
        {
            let length = sequence.len()?;
            if end > length {
                let cigar = abridged(&cigar);
                let cause =
                    format!("CIGAR {cigar:?} ends at {end} in a {name} of {length} letters");
                return Err(InputError::new_err(cause));
            }
        }
        let is_reverse = strand != "+";
        if is_reverse {
            callbacks::CHECK_STRAND.call(query.py(), (strand, &query))?;
            path.query_start = query.len()? - path.query_end();
        }
        let score = plain_number(score)?.unbind();
        let (query, target) = (query.unbind(), target.unbind());
        let made = Self {
            query,
            target,
            score,
            path,
            is_reverse,
            touches_band,
            origin: Origin::default(),
        };
        match _origin {
            Some(pickled) => Ok(Self { origin: Origin::from_pickled(pickled)?, ..made }),
            None => made.remembering(given, None),
        }
    }

    /// The `id` of the query, if it was given as a record.
    #[getter]
    fn query_id(&self, py: Python<'_>) -> PyResult<Option<Py<PyAny>>> {
        self.id_of(py, 0)
    }

    /// The `id` of the target, if it was given as a record.
    #[getter]
    fn target_id(&self, py: Python<'_>) -> PyResult<Option<Py<PyAny>>> {
        self.id_of(py, 1)
    }

    #[getter]
    fn _records(&self) -> (&Option<Py<PyAny>>, &Option<Py<PyAny>>) {
        (&self.origin.records[0], &self.origin.records[1])
    }

    #[getter]
    fn _scorer(&self) -> &Option<Py<PyAny>> {
        &self.origin.scorer
    }

    fn _remembering(
        &self,
        query: &Bound<'_, PyAny>,
        target: &Bound<'_, PyAny>,
        scorer: Option<Py<PyAny>>,
    ) -> PyResult<Self> {
        self.copied(query.py())?.remembering([query, target], scorer.as_ref())
    }

    /// `=`, `X`, `I` and `D` as in SAM, with the target as reference, over the aligned ranges.
    #[getter]
    fn cigar<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyString>> {
        reading::cigar_of(py, &self.path)
    }

    #[getter]
    fn query_start(&self, py: Python<'_>) -> PyResult<usize> {
        Ok(self.query_range(py)?[0])
    }

    #[getter]
    fn query_end(&self, py: Python<'_>) -> PyResult<usize> {
        Ok(self.query_range(py)?[1])
    }

    /// "+", or "-" if the query's reverse complement is what aligned. The query's positions stay on
    /// the strand that was given, while `cigar` and `aligned` run along the target.
    #[getter]
    fn strand(&self) -> &'static str {
        if self.is_reverse { "-" } else { "+" }
    }

    /// The same path on the forward strand of `query`, which is as long as this one's, or else on
    /// its reverse strand.
    fn _with_query(&self, query: Bound<'_, PyAny>, is_reverse: bool) -> PyResult<Self> {
        let py = query.py();
        if query.len()? != self.lengths(py)?[0] {
            return Err(InputError::new_err("the other strand must be as long as the query"));
        }
        let (query, origin) = (plain(&query, Name::QUERY)?.unbind(), self.origin.copied(py));
        Ok(Self { query, is_reverse, origin, ..self.copied(py)? })
    }

    /// The same path over other letters of the same lengths. `same` says which pairs of them match.
    fn _with_letters(
        &self,
        query: &Bound<'_, PyAny>,
        target: &Bound<'_, PyAny>,
        same: &Bound<'_, PyAny>,
    ) -> PyResult<Self> {
        let (py, query, target) =
            (query.py(), plain(query, Name::QUERY)?, plain(target, Name::TARGET)?);
        if [query.len()?, target.len()?] != self.lengths(py)? {
            return Err(InputError::new_err("the letters must be as many as the positions"));
        }
        let path = reading::rematched(&self.path, [&query, &target], same)?;
        let (score, mut origin) = (self.score.clone_ref(py), self.origin.copied(py));
        origin.records[0] = None;
        Ok(Self { query: query.unbind(), target: target.unbind(), score, path, origin, ..*self })
    }

    #[getter]
    fn target_start(&self) -> usize {
        self.path.target_start
    }

    #[getter]
    fn target_end(&self) -> usize {
        self.path.target_end()
    }

    /// The two gapped rows. A gap is `-` in text and `None` among tokens.
    #[getter]
    fn aligned<'py>(&self, py: Python<'py>) -> PyResult<Rows<'py>> {
        rows::gapped_rows(&self.path, [&self.query_along_target(py)?, self.target.bind(py)], false)
    }

    /// The edit script that turns the query into the target: `M`, `R`, `I` or `D` for each column.
    #[getter]
    fn transcript<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyString>> {
        PyString::from_bytes(py, bytes_of(py, self.path.transcript())?.as_bytes())
    }

    #[getter]
    fn matches(&self) -> usize {
        self.path.count(Operation::Match)
    }

    #[getter]
    fn mismatches(&self) -> usize {
        self.path.count(Operation::Mismatch)
    }

    /// Query letters that face a gap.
    #[getter]
    fn insertions(&self) -> usize {
        self.path.count(Operation::Insertion)
    }

    /// Target letters that face a gap.
    #[getter]
    fn deletions(&self) -> usize {
        self.path.count(Operation::Deletion)
    }

    /// Matches over columns, gaps included; 0 for an empty alignment.
    #[getter]
    fn identity(&self) -> f64 {
        self.matches() as f64 / self.path.columns().max(1) as f64
    }

    /// Matches over "columns", "pairs", "query", "target", "shorter" or "padded"; 0 over nothing.
    fn identity_over<'py>(
        this: &Bound<'py, Self>,
        over: &Bound<'py, PyAny>,
    ) -> PyResult<Bound<'py, PyAny>> {
        callbacks::IDENTITY_OVER.call(this.py(), (this, over))
    }

    /// The aligned share of the query.
    #[getter]
    fn query_coverage(&self, py: Python<'_>) -> PyResult<f64> {
        Ok((self.path.query_end() - self.path.query_start) as f64
            / self.lengths(py)?[0].max(1) as f64)
    }

    /// The aligned share of the target.
    #[getter]
    fn target_coverage(&self, py: Python<'_>) -> PyResult<f64> {
        Ok((self.path.target_end() - self.path.target_start) as f64
            / self.lengths(py)?[1].max(1) as f64)
    }

    /// The pairs that the scorer rates above 0, or `None` where its scores are not known.
    #[getter]
    fn positives<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyAny>> {
        callbacks::POSITIVES.call(this.py(), (this,))
    }

    /// How often each pair of letters is aligned, as they read along the target.
    fn _pair_counts<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        reading::pair_counts(&self.path, [&self.query_along_target(py)?, self.target.bind(py)])
    }

    /// The two rows over the whole sequences. At each end the query's overhang, then the target's,
    /// faces gaps.
    #[getter]
    fn padded<'py>(&self, py: Python<'py>) -> PyResult<Rows<'py>> {
        rows::gapped_rows(&self.path, [&self.query_along_target(py)?, self.target.bind(py)], true)
    }

    /// For each letter of the query, the position in the target that it faces, or -1.
    #[getter]
    fn query_to_target<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        reading::faced_positions(py, &self.path, self.is_reverse, self.lengths(py)?, 0)
    }

    /// For each letter of the target, the position in the query that it faces, or -1.
    #[getter]
    fn target_to_query<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        reading::faced_positions(py, &self.path, self.is_reverse, self.lengths(py)?, 1)
    }

    /// `(operation, length)` for each run of `cigar`, in pysam's codes.
    #[getter]
    fn cigar_tuples<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        list_of(
            py,
            self.path.runs.iter().map(|run| Ok((reading::sam_code(run.operation()), run.length()))),
        )
    }

    /// A `Variant` for each mismatch and each gap, with the target as reference.
    #[getter]
    fn variants<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyAny>> {
        callbacks::VARIANTS.call(this.py(), (this,))
    }

    /// The fields of each variant. `unknown` is the letter that stands for any.
    fn _differences<'py>(&self, py: Python<'py>, unknown: u8) -> PyResult<Bound<'py, PyList>> {
        let pair = [&self.query_along_target(py)?, self.target.bind(py)];
        variants::differences(&self.path, pair, self.is_reverse, unknown)
    }

    fn __str__<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyAny>> {
        callbacks::WRAPPED_VIEW.call(this.py(), (this,))
    }

    fn _repr_html_<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyAny>> {
        callbacks::HTML_VIEW.call(this.py(), (this,))
    }

    /// The same alignment as a `Bio.Align.Alignment`, with the target first.
    fn to_biopython<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyAny>> {
        callbacks::TO_BIOPYTHON.call(this.py(), (this,))
    }

    /// From a pairwise `Bio.Align.Alignment`, whose target is first. With `scorer`, it is rescored.
    #[staticmethod]
    #[pyo3(signature = (alignment, *, scorer = None))]
    fn from_biopython<'py>(
        alignment: &Bound<'py, PyAny>,
        scorer: Option<&Bound<'py, PyAny>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        callbacks::FROM_BIOPYTHON.call(alignment.py(), (alignment, scorer))
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        let cigar = abridged(self.cigar(py)?.to_str()?);
        let (query, target) =
            (self.query_start(py)?..self.query_end(py)?, self.target_start()..self.target_end());
        let strand = if self.is_reverse { " strand='-'" } else { "" };
        Ok(format!(
            "<Alignment score={} query={}:{} target={}:{} cigar='{cigar}'{strand}>",
            self.score, query.start, query.end, target.start, target.end
        ))
    }

    fn __eq__(&self, py: Python<'_>, other: &Self) -> PyResult<bool> {
        Ok((&self.path, self.is_reverse, self.touches_band)
            == (&other.path, other.is_reverse, other.touches_band)
            && self.score.bind(py).eq(&other.score)?
            && self.query.bind(py).eq(&other.query)?
            && self.target.bind(py).eq(&other.target)?)
    }

    fn __hash__(&self, py: Python<'_>) -> PyResult<u64> {
        let mut hasher = DefaultHasher::new();
        (&self.path, self.query.bind(py).hash()?, self.target.bind(py).hash()?).hash(&mut hasher);
        Ok(hasher.finish())
    }

    #[expect(clippy::type_complexity, reason = "pickle sets this shape")]
    fn __getnewargs_ex__<'py>(
        &self,
        py: Python<'py>,
    ) -> PyResult<((&Py<PyAny>, &Py<PyAny>), Bound<'py, PyDict>)> {
        let keywords = PyDict::new(py);
        keywords.set_item("score", &self.score)?;
        keywords.set_item("cigar", self.cigar(py)?)?;
        keywords.set_item("query_start", self.query_start(py)?)?;
        keywords.set_item("target_start", self.target_start())?;
        keywords.set_item("touches_band", self.touches_band)?;
        if self.is_reverse {
            keywords.set_item("strand", self.strand())?;
        }
        if let Some(origin) = self.origin.pickled(py) {
            keywords.set_item("_origin", origin)?;
        }
        Ok(((&self.query, &self.target), keywords))
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.query)?;
        visit.call(&self.target)?;
        self.origin.traverse(&visit)
    }
}

/// Any integer as `int` and any other number as `float`, so that NumPy's scalars do not leak.
fn plain_number<'py>(score: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    match (score.extract::<i64>(), score.extract::<f64>()) {
        (Ok(integer), _) => Ok(PyInt::new(score.py(), integer).into_any()),
        (_, Ok(real)) if real.is_nan() => {
            Err(InputError::new_err("an alignment's score cannot be NaN"))
        }
        (_, Ok(real)) => Ok(PyFloat::new(score.py(), real).into_any()),
        _ => Err(InputTypeError::new_err(format!("score must be a number, not {}", score.repr()?))),
    }
}
