//! The share of search hits' scores that biased composition explains.

use pyo3::prelude::*;
use pyo3::types::PyString;
use seqkit_core::{CompositionBias, Path, Sequences, memory};

use crate::encode::Encoded;
use crate::errors::{InputError, OrRaise};
use crate::running::{ALWAYS_LONG, check_signals_periodically, run};

/// The places of the query and the target, the CIGAR, where it starts in both, and its score.
type PlacedHit<'py> = (usize, usize, Bound<'py, PyString>, usize, usize, f64);

/// The bias in nats of each of `hits`. Their scores and the two lambdas are in the user's units.
pub fn biases(
    encoded: &Encoded,
    hits: &Bound<'_, PyAny>,
    [lambda, ungapped_lambda]: [f64; 2],
) -> PyResult<Vec<f64>> {
    let (queries, targets): (&Sequences, &Sequences) = (&encoded.queries, &encoded.targets);
    let (scoring, mut placed) = (encoded.scoring.get(), Vec::new());
    let (sign, scale) = scoring.units.sign_and_scale();
    for hit in hits.try_iter()? {
        let (query, target, cigar, query_start, target_start, score): PlacedHit = hit?.extract()?;
        let path = Path::from_cigar(cigar.to_str()?, query_start, target_start).or_raise()?;
        let holds =
            |side: &Sequences, place, end| place < side.len() && end <= side.get(place).len();
        if !holds(queries, query, path.query_end()) || !holds(targets, target, path.target_end()) {
            return Err(InputError::new_err("a hit lies outside its sequences"));
        }
        let pair = [queries.get(query), targets.get(target)];
        memory::push(&mut placed, (pair, path, lambda * sign * score)).or_raise()?;
        check_signals_periodically(hits.py(), placed.len())?;
    }
    run(hits.py(), ALWAYS_LONG, |progress| {
        let bias = CompositionBias::new(&scoring.scoring, lambda / scale, ungapped_lambda / scale)?;
        memory::try_collect(
            placed.iter().map(|(pair, path, whole)| bias.in_nats(*pair, path, *whole, progress)),
        )
    })
}
