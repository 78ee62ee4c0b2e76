//! A score table over codes, and the way back to the user's units.

use pyo3::buffer::{Element, PyBuffer};
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyInt, PyMemoryView};
use seqkit_core::{
    Affine, ForbiddenGaps, Gaps, Number, Piecewise, Score, Scorer, Substitution, memory,
};

use crate::allocation::vector_of;
use crate::errors::{InputError, OrRaise};

/// Scores over letter codes, always maximised.
#[pyclass(frozen, module = "seqkit._core")]
pub struct Scoring {
    pub scoring: seqkit_core::Scoring,
    pub units: Units,
    forbidden: Option<ForbiddenGaps>,
}

impl Scoring {
    pub fn has_forbidden_gaps(&self) -> bool {
        self.forbidden.is_some()
    }

    /// If gaps are forbidden: what stands for this scoring up to these lengths, and the score below
    /// which a path has such a gap.
    #[inline]
    pub fn forbidding(
        &self,
        lengths: impl FnOnce() -> [usize; 2],
    ) -> PyResult<Option<Box<(seqkit_core::Scoring, Score)>>> {
        let Some(forbidden) = self.forbidden else { return Ok(None) };
        self.scoring.forbidding(forbidden, lengths()).map(|found| Some(Box::new(found))).or_raise()
    }

    /// The lowest score in the kernels' units that Python would find no worse than `cutoff`.
    pub fn least_passing(&self, cutoff: f64) -> Score {
        let (least, scale) =
            (if self.units.negate { -cutoff } else { cutoff }, self.units.scale as f64);
        if let seqkit_core::Scoring::Real(_) = self.scoring {
            return Score::Real(least);
        }
        // The product may round either way.
        let near = (least * scale).ceil() as i64;
        let around = [near.saturating_sub(1), near, near.saturating_add(1)];
        let passing =
            around.into_iter().find(|&score| scale > 1.0 && score as f64 / scale >= least);
        Score::Integer(passing.unwrap_or(near))
    }

    /// Whether the score of a path is an `int`.
    pub fn is_whole(&self) -> bool {
        matches!(self.scoring, seqkit_core::Scoring::Integer(_)) && !self.units.floats
    }
}

#[derive(Clone, Copy, FromPyObject)]
pub struct Units {
    scale: i64,
    negate: bool,
    floats: bool,
}

impl Units {
    /// A score in the user's units, times both of these, is one in the kernels'.
    pub fn sign_and_scale(self) -> (f64, f64) {
        (if self.negate { -1.0 } else { 1.0 }, self.scale as f64)
    }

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

    /// Whether `score` is better than `other`, which is in `other_units`.
    pub fn exceeds(self, score: Score, other_units: Self, other: Score) -> bool {
        if !self.floats && !other_units.floats {
            return score > other;
        }
        let (own, other) = (self.to_float(Some(score)), other_units.to_float(Some(other)));
        if self.negate { own < other } else { own > other }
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

/// For insertions and then deletions: one or two pieces and the penalties of each code, or else no
/// pieces and the cost of each length.
type GeneralGaps<'py> = [(Vec<[Bound<'py, PyAny>; 2]>, Bound<'py, PyAny>); 2];

/// Its numbers are all `int`, or else all `float`.
#[derive(FromPyObject)]
struct GapArguments<'py> {
    open: Bound<'py, PyAny>,
    extend: Bound<'py, PyAny>,
    sides: Option<GeneralGaps<'py>>,
    ends: [[Option<[Bound<'py, PyAny>; 2]>; 2]; 2],
    /// Inside, at the start and at the end, by side.
    forbidden: [[bool; 2]; 3],
}

#[derive(FromPyObject)]
enum Values<'py> {
    Packed(Bound<'py, PyMemoryView>),
    Listed(Bound<'py, PyAny>),
}

enum SubstitutionArguments<'py> {
    Equality([Bound<'py, PyAny>; 2]),
    Table { values: Values<'py>, columns: usize, shared: u32 },
}

#[pymethods]
impl Scoring {
    #[staticmethod]
    fn equality<'py>(
        scores: [Bound<'py, PyAny>; 2],
        gaps: GapArguments<'py>,
        units: Units,
    ) -> PyResult<Self> {
        Self::new(SubstitutionArguments::Equality(scores), gaps, units)
    }

    #[staticmethod]
    fn table<'py>(
        values: Values<'py>,
        columns: usize,
        shared: u32,
        gaps: GapArguments<'py>,
        units: Units,
    ) -> PyResult<Self> {
        Self::new(SubstitutionArguments::Table { values, columns, shared }, gaps, units)
    }
}

impl Scoring {
    fn new(
        substitution: SubstitutionArguments,
        gaps: GapArguments,
        units: Units,
    ) -> PyResult<Self> {
        let [inner, start, end] = gaps.forbidden;
        let forbidden = Some(ForbiddenGaps { inner, ends: [start, end] })
            .filter(|&some| some != ForbiddenGaps::default());
        let scoring = if gaps.open.is_instance_of::<PyInt>() {
            let too_large = |_| InputError::new_err("a score does not fit 64 bits; scale it down");
            let read = |number: &Bound<PyAny>| number.extract().map_err(too_large);
            seqkit_core::Scoring::Integer(scorer(substitution, gaps, read)?)
        } else {
            let read = |number: &Bound<PyAny>| number.extract();
            seqkit_core::Scoring::Real(scorer(substitution, gaps, read)?)
        };
        Ok(Self { scoring, units, forbidden })
    }
}

fn scorer<N: Number + Element>(
    substitution: SubstitutionArguments,
    GapArguments { open, extend, sides, ends, .. }: GapArguments,
    read: impl Fn(&Bound<PyAny>) -> PyResult<N>,
) -> PyResult<Scorer<N>> {
    let read_all = |numbers: &Bound<PyAny>| vector_of(numbers, |number| read(&number));
    let substitution = match substitution {
        SubstitutionArguments::Equality([same, different]) => {
            Substitution::Equality { same: read(&same)?, different: read(&different)? }
        }
        SubstitutionArguments::Table { values, columns, shared } => {
            let values = match values {
                Values::Listed(values) => read_all(&values)?,
                Values::Packed(buffer) => {
                    let buffer = PyBuffer::<N>::get(&buffer)?;
                    let mut values =
                        memory::lookup_table(N::ZERO, buffer.item_count()).or_raise()?;
                    buffer.copy_to_slice(open.py(), &mut values)?;
                    values
                }
            };
            Substitution::table(values, columns, shared).or_raise()?
        }
    };
    let affine = |[open, extend]: &[Bound<PyAny>; 2]| -> PyResult<_> {
        Ok(Affine { open: read(open)?, extend: read(extend)? })
    };
    let piecewise = |(pieces, by_letter): &(Vec<_>, _)| {
        let Some((first, last)) = pieces.first().zip(pieces.last()) else {
            return Err(InputError::new_err(
                "insertions and deletions must have costs of one form",
            ));
        };
        Ok(Piecewise { pieces: [affine(first)?, affine(last)?], by_letter: read_all(by_letter)? })
    };
    let gaps = match &sides {
        None => Gaps::Affine(affine(&[open, extend])?),
        Some([insertion, deletion]) if insertion.0.is_empty() && deletion.0.is_empty() => {
            Gaps::ByLength([read_all(&insertion.1)?, read_all(&deletion.1)?])
        }
        Some([insertion, deletion]) => {
            Gaps::Piecewise([piecewise(insertion)?, piecewise(deletion)?])
        }
    };
    let mut end_gaps = [[None; 2]; 2];
    for (gap, given) in end_gaps.as_flattened_mut().iter_mut().zip(ends.as_flattened()) {
        *gap = given.as_ref().map(affine).transpose()?;
    }
    Scorer::new(substitution, gaps).and_then(|scorer| scorer.with_end_gaps(end_gaps)).or_raise()
}
