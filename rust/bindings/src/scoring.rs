//! A score table over codes, and the way back to the user's units.

use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyInt};
use seqkit_core::{Scheme, Score};

use crate::errors::{InputError, OrRaise};

/// Scores over letter codes, always maximised.
#[pyclass(frozen, module = "seqkit._core")]
pub struct Scoring {
    pub scoring: seqkit_core::Scoring,
    pub units: Units,
}

impl Scoring {
    /// Whether the score of a path is an `int`.
    pub fn is_whole(&self) -> bool {
        matches!(self.scoring, seqkit_core::Scoring::Integer(_)) && !self.units.floats
    }
}

#[derive(Clone, Copy)]
pub struct Units {
    scale: i64,
    negate: bool,
    floats: bool,
}

impl Units {
    /// `None` stands for no path, and becomes the worst value.
    pub fn to_float(self, score: Option<Score>) -> f64 {
        let maximised = match score {
            Some(Score::Integer(score)) => score as f64 / self.scale as f64,
            Some(Score::Real(score)) => score,
            None => f64::NEG_INFINITY,
        };
        // Both forms turn -0.0 into 0.0.
        if self.negate { 0.0 - maximised } else { 0.0 + maximised }
    }

    /// The bits of an `i64` if `whole`, else of an `f64`.
    #[inline]
    pub fn to_bits(self, score: Option<Score>, whole: bool) -> u64 {
        match score {
            Some(Score::Integer(score)) if whole => self.to_integer(score).cast_unsigned(),
            _ => self.to_float(score).to_bits(),
        }
    }

    fn to_integer(self, score: i64) -> i64 {
        if self.negate { -score } else { score }
    }

    pub fn to_python(self, py: Python<'_>, score: Option<Score>) -> Bound<'_, PyAny> {
        match score {
            Some(Score::Integer(score)) if !self.floats => {
                PyInt::new(py, self.to_integer(score)).into_any()
            }
            _ => PyFloat::new(py, self.to_float(score)).into_any(),
        }
    }
}

/// Numbers that are all integers, or else all floats.
enum Numbers {
    Integers(Vec<i64>),
    Reals(Vec<f64>),
}

impl Numbers {
    fn extract(numbers: &[Bound<'_, PyAny>]) -> PyResult<Self> {
        if numbers.iter().all(|number| number.is_instance_of::<PyInt>()) {
            let too_large = |_| InputError::new_err("a score does not fit 64 bits; scale it down");
            let integers = numbers.iter().map(|number| number.extract().map_err(too_large));
            Ok(Self::Integers(integers.collect::<PyResult<_>>()?))
        } else {
            Ok(Self::Reals(numbers.iter().map(|number| number.extract()).collect::<PyResult<_>>()?))
        }
    }
}

#[pymethods]
impl Scoring {
    #[staticmethod]
    #[pyo3(signature = (r#match, mismatch, gap_open, gap_extend, *, scale = 1, negate = false, floats = false))]
    fn equality<'py>(
        r#match: Bound<'py, PyAny>,
        mismatch: Bound<'py, PyAny>,
        gap_open: Bound<'py, PyAny>,
        gap_extend: Bound<'py, PyAny>,
        scale: i64,
        negate: bool,
        floats: bool,
    ) -> PyResult<Self> {
        use seqkit_core::Scoring::{Integer, Real};
        let scoring = match Numbers::extract(&[r#match, mismatch, gap_open, gap_extend])? {
            Numbers::Integers(n) => Scheme::equality(n[0], n[1], n[2], n[3]).map(Integer),
            Numbers::Reals(n) => Scheme::equality(n[0], n[1], n[2], n[3]).map(Real),
        };
        Ok(Self { scoring: scoring.or_raise()?, units: Units { scale, negate, floats } })
    }

    #[staticmethod]
    #[pyo3(signature = (values, columns, shared, gap_open, gap_extend, *, scale = 1, negate = false, floats = false))]
    #[expect(clippy::too_many_arguments, reason = "they are Python's keywords")]
    fn table<'py>(
        mut values: Vec<Bound<'py, PyAny>>,
        columns: usize,
        shared: u32,
        gap_open: Bound<'py, PyAny>,
        gap_extend: Bound<'py, PyAny>,
        scale: i64,
        negate: bool,
        floats: bool,
    ) -> PyResult<Self> {
        use seqkit_core::Scoring::{Integer, Real};
        let count = values.len();
        values.extend([gap_open, gap_extend]);
        let scoring = match Numbers::extract(&values)? {
            Numbers::Integers(mut values) => {
                let gaps = values.split_off(count);
                Scheme::table(values, columns, shared, gaps[0], gaps[1]).map(Integer)
            }
            Numbers::Reals(mut values) => {
                let gaps = values.split_off(count);
                Scheme::table(values, columns, shared, gaps[0], gaps[1]).map(Real)
            }
        };
        Ok(Self { scoring: scoring.or_raise()?, units: Units { scale, negate, floats } })
    }
}
