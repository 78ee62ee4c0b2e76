//! One set of options, ready to run on any pair.

use std::sync::atomic::Ordering::Relaxed;

use pyo3::prelude::*;
use pyo3::types::{PyDict, PyInt, PyList};
use pyo3::{PyTraverseError, PyVisit};
use seqkit_core::{
    Band, Forced, Job, Kernel, Mode, Options, Progress, Score, ScoreSink, Search, Terminus,
};

use crate::alignment::Alignment;
use crate::alignments::Alignments;
use crate::allocation::list_of;
use crate::encode::{Encoder, Name, SHORT_LETTERS, Sequences, Side, plain};
use crate::errors::InputError;
use crate::optima::Optima;
use crate::request::Request;
use crate::running::{ALWAYS_LONG, run, run_reporting};
use crate::scoring::Units;
use crate::search::search_columns;
use crate::{arrays, composition, simd};

type PlainPair<'py> = [Bound<'py, PyAny>; 2];

/// Encodes sequences and runs the kernels under one set of options.
#[pyclass(frozen, module = "seqkit._core")]
pub struct Engine {
    encoder: Encoder,
    options: Options,
    /// In the user's units.
    cutoff: Option<f64>,
}

#[pymethods]
impl Engine {
    #[new]
    #[pyo3(signature = (
        tabulate, *, ascii = None, local = false, extend = false, cutoff = None, free_ends = Vec::new(), band = None,
        gaps_right = false, max_memory = usize::MAX, threads = 1, simd = None, kernel = None,
        lane_bits = 8, tile_steps = None,
    ))]
    #[expect(clippy::too_many_arguments, reason = "they are Python's keywords")]
    fn new(
        tabulate: Bound<'_, PyAny>,
        ascii: Option<Py<PyAny>>,
        local: bool,
        extend: bool,
        cutoff: Option<f64>,
        free_ends: Vec<String>,
        band: Option<(isize, isize)>,
        gaps_right: bool,
        max_memory: usize,
        threads: usize,
        simd: Option<&str>,
        kernel: Option<&str>,
        lane_bits: u32,
        tile_steps: Option<usize>,
    ) -> PyResult<Self> {
        let is_free = |end| free_ends.iter().any(|name| name == end);
        let border =
            |query, target| Terminus::Border { query: is_free(query), target: is_free(target) };
        let (start, end) =
            (border("query_start", "target_start"), border("query_end", "target_end"));
        let options = Options {
            mode: if local {
                Mode::LOCAL
            } else if extend {
                Mode::EXTEND
            } else {
                Mode { start, end }
            },
            band: band.map(|(low, high)| Band { low, high }),
            gaps_right,
            cutoff: None,
            is_cutoff_near: false,
            max_memory,
            threads: threads.max(1),
            level: simd::level(simd)?,
            forced: Forced {
                kernel: kernel.map(kernel_named).transpose()?,
                lane_bits,
                tile_steps: tile_steps.map(|steps| steps.clamp(1, 4096)),
            },
        };
        Ok(Self { encoder: Encoder::new(tabulate, ascii, options.level)?, options, cutoff })
    }

    pub fn score<'py>(
        &self,
        query: &Bound<'py, PyAny>,
        target: &Bound<'py, PyAny>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let py = query.py();
        let (score, units) = self.on_pair(query, target, |job, progress| job.score(progress))?.1;
        Ok(units.to_python(py, score))
    }

    pub fn align<'py>(
        &self,
        query: &Bound<'py, PyAny>,
        target: &Bound<'py, PyAny>,
    ) -> PyResult<Option<Alignment>> {
        let (sequences, (found, units)) =
            self.on_pair(query, target, |job, progress| job.align(progress))?;
        Ok(found.map(|found| Alignment::found(sequences, found, units)))
    }

    #[pyo3(signature = (queries, targets, report = None, *, dtype))]
    fn score_pairs<'py>(
        &self,
        queries: &Bound<'py, Sequences>,
        targets: &Bound<'py, Sequences>,
        report: Option<Py<PyAny>>,
        dtype: &Bound<'py, PyAny>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let (py, request) = (queries.py(), self.encode_batch(queries, targets)?);
        let batch = request.batch();
        Self::scores(dtype, &request, &[batch.queries.len()], report.as_ref(), |sink| {
            run_reporting(py, batch.pair_cells(), report.as_ref(), |progress| {
                batch.score_pairs(sink, progress)
            })
        })
    }

    #[pyo3(signature = (queries, targets, report = None, *, dtype, symmetric))]
    fn score_matrix<'py>(
        &self,
        queries: &Bound<'py, Sequences>,
        targets: Option<&Bound<'py, Sequences>>,
        report: Option<Py<PyAny>>,
        dtype: &Bound<'py, PyAny>,
        symmetric: bool,
    ) -> PyResult<Bound<'py, PyAny>> {
        if symmetric && targets.is_some() {
            return Err(InputError::new_err("only a table of all against all can be symmetric"));
        }
        let (py, request) = (queries.py(), self.encode_batch(queries, targets.unwrap_or(queries))?);
        let batch = request.batch();
        let shape = [batch.queries.len(), batch.targets.len()];
        Self::scores(dtype, &request, &shape, report.as_ref(), |sink| {
            run_reporting(py, batch.matrix_cells(), report.as_ref(), |progress| {
                batch.score_matrix(symmetric, sink, progress)
            })
        })
    }

    #[pyo3(signature = (queries, targets, report = None))]
    fn align_pairs<'py>(
        &self,
        queries: &Bound<'py, Sequences>,
        targets: &Bound<'py, Sequences>,
        report: Option<Py<PyAny>>,
    ) -> PyResult<Alignments> {
        let (py, request) = (queries.py(), self.encode_batch(queries, targets)?);
        let batch = request.batch();
        let cells = batch.pair_cells();
        let found =
            run_reporting(py, cells, report.as_ref(), |progress| batch.align_pairs(progress))?;
        report.map(|report| report.call1(py, (batch.queries.len(),))).transpose()?;
        let sequences = [queries, targets].map(|side| side.get().plain.clone_ref(py));
        Ok(Alignments::new(sequences, found, request.units()))
    }

    #[pyo3(signature = (queries, targets, report = None, *, strands, top, first_as_target, most_hits))]
    #[expect(clippy::too_many_arguments, reason = "they are Python's keywords")]
    fn search<'py>(
        &self,
        queries: &Bound<'py, Sequences>,
        targets: &Bound<'py, Sequences>,
        report: Option<Py<PyAny>>,
        strands: usize,
        top: usize,
        first_as_target: Option<usize>,
        most_hits: usize,
    ) -> PyResult<Option<Bound<'py, PyDict>>> {
        let (py, request) = (queries.py(), self.encode_batch(queries, targets)?);
        let (batch, indexes) = (request.batch(), &request.encoded.targets.indexes);
        let search = Search { batch, indexes, strands, top, first_as_target, most_hits };
        let found =
            run_reporting(py, ALWAYS_LONG, report.as_ref(), |progress| search.run(progress))?;
        found.map(|found| search_columns(py, &found, request.encoded.scoring.get())).transpose()
    }

    /// See [`composition::biases`].
    fn composition_biases<'py>(
        &self,
        queries: &Bound<'py, Sequences>,
        targets: &Bound<'py, Sequences>,
        hits: &Bound<'py, PyAny>,
        lambdas: [f64; 2],
    ) -> PyResult<Bound<'py, PyList>> {
        let request = self.encode_batch(queries, targets)?;
        list_of(
            hits.py(),
            composition::biases(&request.encoded, hits, lambdas)?.into_iter().map(Ok),
        )
    }

    fn count_optimal<'py>(
        &self,
        query: &Bound<'py, PyAny>,
        target: &Bound<'py, PyAny>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let (py, (_, request)) = (query.py(), self.encode(query, target)?);
        let job = request.job();
        let count = run(py, ALWAYS_LONG, |progress| job.count_optimal(progress))?;
        py.get_type::<PyInt>().call_method1("from_bytes", (count.to_bytes_be(),))
    }

    fn align_all<'py>(
        &self,
        query: &Bound<'py, PyAny>,
        target: &Bound<'py, PyAny>,
    ) -> PyResult<Optima> {
        let (py, (sequences, request)) = (query.py(), self.encode(query, target)?);
        let job = request.job();
        let found = run(py, ALWAYS_LONG, |progress| job.align_all(progress))?;
        Ok(Optima::new(sequences, found, request.units()))
    }

    fn align_top<'py>(
        &self,
        query: &Bound<'py, PyAny>,
        target: &Bound<'py, PyAny>,
        top: usize,
    ) -> PyResult<Bound<'py, PyList>> {
        let (py, (sequences, request)) = (query.py(), self.encode(query, target)?);
        let (job, units) = (request.job(), request.units());
        let found = run(py, ALWAYS_LONG, |progress| job.align_top(top, progress))?;
        list_of(
            py,
            found.into_iter().map(|found| Ok(Alignment::found(sequences.clone(), found, units))),
        )
    }

    fn table<'py>(
        &self,
        query: &Bound<'py, PyAny>,
        target: &Bound<'py, PyAny>,
        dtype: &Bound<'py, PyAny>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let (py, (_, request)) = (query.py(), self.encode(query, target)?);
        let job = request.job();
        let [rows, columns] = [job.query.len() + 1, job.target.len() + 1];
        Self::scores(dtype, &request, &[rows, columns], None, |sink| {
            run(py, ALWAYS_LONG, |progress| {
                (0..rows * columns)
                    .try_for_each(|place| progress.tick(1).map(|()| sink.take(place, None)))?;
                job.table(
                    &mut |i, j, score| {
                        sink.take(
                            i * columns + j,
                            Some(score).filter(|&score| request.allows(score)),
                        )
                    },
                    progress,
                )
            })
        })
    }

    fn explain<'py>(
        &self,
        query: &Bound<'py, PyAny>,
        target: &Bound<'py, PyAny>,
    ) -> PyResult<Bound<'py, PyDict>> {
        let (_, request) = self.encode(query, target)?;
        let job = request.job();
        let plan = run(query.py(), job.cells(), |progress| job.explain(progress))?;
        let facts = PyDict::new(query.py());
        facts.set_item("kernel", plan.kernel.name())?;
        facts.set_item("simd", plan.level.name())?;
        facts.set_item("lane_bits", plan.lane_bits)?;
        facts.set_item("lanes", plan.lanes())?;
        facts.set_item("memory", plan.traceback_bytes)?;
        if let Some(Band { low, high }) = plan.proven_band {
            facts.set_item("band", (low, high))?;
        }
        Ok(facts)
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        self.encoder.callbacks().try_for_each(|callback| visit.call(callback))
    }
}

impl Engine {
    /// The plain forms, and what `solve` gives with the units of its score. Short ASCII text is
    /// encoded on the stack, since allocating would take longer than aligning.
    #[inline(always)]
    fn on_pair<'py, T: Send>(
        &self,
        query: &Bound<'py, PyAny>,
        target: &Bound<'py, PyAny>,
        solve: impl FnOnce(Job, &Progress) -> seqkit_core::Result<T> + Send,
    ) -> PyResult<(PlainPair<'py>, (T, Units))> {
        let (py, sequences) =
            (query.py(), [plain(query, Name::QUERY)?, plain(target, Name::TARGET)?]);
        let mut buffers = [[0; SHORT_LETTERS]; 2];
        if let Some(([query, target], scoring)) =
            self.encoder.encode_short(&sequences, &mut buffers)?
            && let (scoring, false) = (scoring.get(), scoring.get().has_forbidden_gaps())
        {
            let options = &Options {
                cutoff: self.cutoff.map(|cutoff| scoring.least_passing(cutoff)),
                ..self.options
            };
            let job = Job { query, target, scoring: &scoring.scoring, options };
            return Ok((
                sequences,
                (run(py, job.work(), |progress| solve(job, progress))?, scoring.units),
            ));
        }
        let (sequences, request) = self.encode(&sequences[0], &sequences[1])?;
        let job = request.job();
        Ok((sequences, (run(py, job.work(), |progress| solve(job, progress))?, request.units())))
    }

    fn encode<'py>(
        &self,
        query: &Bound<'py, PyAny>,
        target: &Bound<'py, PyAny>,
    ) -> PyResult<(PlainPair<'py>, Request)> {
        let sequences = [plain(query, Name::QUERY)?, plain(target, Name::TARGET)?];
        let items = sequences.each_ref().map(Bound::as_borrowed);
        let queries = Side { sequences: &items[..1], name: Name::QUERY, cache: None };
        let targets = Side { sequences: &items[1..], name: Name::TARGET, cache: None };
        let encoded = self.encoder.encode(query.py(), queries, targets)?;
        Ok((sequences, Request::new(encoded, &self.options, self.cutoff)?))
    }

    fn encode_batch(
        &self,
        queries: &Bound<'_, Sequences>,
        targets: &Bound<'_, Sequences>,
    ) -> PyResult<Request> {
        let (py, queries, targets) = (queries.py(), queries.get(), targets.get());
        let items = [queries.items(py)?, targets.items(py)?];
        let encoded = self.encoder.encode(py, queries.side(&items[0]), targets.side(&items[1]))?;
        Request::new(encoded, &self.options, self.cutoff)
    }

    /// An array of the scores that `fill` gives to its sink. `dtype` names the array's type, once
    /// it is told whether the scoring has floats.
    fn scores<'py>(
        dtype: &Bound<'py, PyAny>,
        request: &Request,
        shape: &[usize],
        report: Option<&Py<PyAny>>,
        fill: impl FnOnce(ScoreSink) -> PyResult<()>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let (py, scoring) = (dtype.py(), request.encoded.scoring.get());
        let (whole, units) = (dtype.call1((!scoring.is_whole(),))?.eq("int64")?, scoring.units);
        let array =
            arrays::filled_by(py, shape, if whole { "int64" } else { "float64" }, |slots| {
                fill(&|place: usize, score: Option<Score>| {
                    slots[place].store(units.to_bits(score, whole), Relaxed)
                })
            })?;
        report.map(|report| report.call1(py, (shape.iter().product::<usize>(),))).transpose()?;
        Ok(array)
    }
}

fn kernel_named(name: &str) -> PyResult<Kernel> {
    let kernel = Kernel::FORCIBLE.into_iter().find(|kernel| kernel.name() == name);
    kernel.ok_or_else(|| InputError::new_err(format!("there is no kernel {name:?}")))
}
