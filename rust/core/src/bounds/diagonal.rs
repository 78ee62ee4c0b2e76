//! A score that the best global path is sure to reach, in one look at each letter.

use crate::model::{Codes, DELETION, INSERTION, Mode, Problem, Substitution};
use crate::runtime::Number;

/// That of the better of the two paths which keep to a corner's diagonal, with one gap for the
/// letters left over. `None` unless the problem is plain enough for those to be paths of that score.
pub fn score<N: Number>(problem: &Problem<N>) -> Option<i64> {
    let Problem { query, target, scheme, shape, forbidden } = *problem;
    let (Codes::Narrow(query), Codes::Narrow(target), Substitution::Equality { same, different }) =
        (query, target, scheme.substitution)
    else {
        return None;
    };
    if shape.mode != Mode::GLOBAL
        || shape.is_banded()
        || scheme.has_end_gaps()
        || !forbidden.is_empty()
    {
        return None;
    }
    let (side, long, short) = if query.len() > target.len() {
        (INSERTION, query, target)
    } else {
        (DELETION, target, query)
    };
    let left_over = long.len() - short.len();
    let pairs = |skipped: usize| {
        let matches = count_equal(&long[skipped..], short);
        same.whole() * matches as i64 + different.whole() * (short.len() - matches) as i64
    };
    Some(match left_over {
        0 => pairs(0),
        _ => pairs(0).max(pairs(left_over)) - scheme.gap_cost(side, left_over).whole(),
    })
}

fn count_equal(a: &[u8], b: &[u8]) -> usize {
    // Sums that fit a byte run on full vectors.
    let in_chunk =
        |(a, b): (&[u8], &[u8])| a.iter().zip(b).map(|(a, b)| u8::from(a == b)).sum::<u8>();
    a.chunks(128).zip(b.chunks(128)).map(in_chunk).map(usize::from).sum()
}
