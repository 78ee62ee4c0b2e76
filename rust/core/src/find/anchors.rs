//! Exact search for one motif: a few of its letters are compared at a whole vector of positions.

use fearless_simd::prelude::*;

use super::{Alphabet, Piece, Symbol};
use crate::simd::{Isa, dispatch, ones, prefetch};
use crate::{Level, Result, memory};

/// Eight bases leave one position in 65,536 to check.
const COUNT: usize = 8;
/// Six of them already rule out nearly every vector.
const FIRST_STAGE: usize = 6;
const PREFETCH_DISTANCE: usize = 2048;
/// With fewer literal letters than this, an ambiguous motif is better sieved.
const FEWEST: usize = 5;

pub struct Anchors {
    offsets: [usize; COUNT],
    letters: [i8; COUNT],
}

impl Anchors {
    pub fn new(motif: &[u32], alphabet: &Alphabet) -> Option<Self> {
        // A motif too long for this list does without anchors.
        let mut literal = memory::with_capacity(motif.len()).ok()?;
        literal.extend((0..motif.len()).filter(|&at| alphabet.is_literal(motif[at])));
        if literal.len() < FEWEST.min(motif.len()) {
            return None;
        }
        // The first stage spreads over the whole motif, and the second falls in between.
        let (steps, span) = (2 * (FIRST_STAGE - 1), literal.len() - 1);
        let mut offsets = [0, 2, 4, 6, 8, 10, 3, 7].map(|step| literal[step * span / steps]);
        // Two different letters rule out a whole homopolymer.
        if offsets.iter().all(|&at| motif[at] == motif[literal[0]]) {
            offsets[1] = literal
                .iter()
                .copied()
                .find(|&at| motif[at] != motif[literal[0]])
                .unwrap_or(offsets[1]);
        }
        Some(Self { offsets, letters: offsets.map(|at: usize| motif[at] as i8) })
    }

    /// Takes ends off the front of the piece: all but the last few, or fewer if checking candidates
    /// grows so costly that a linear method should take over.
    pub fn search<S: Symbol>(
        &self,
        index: u32,
        motif: &[u32],
        alphabet: &Alphabet,
        level: Level,
        piece: &mut Piece<S>,
    ) -> Result<()> {
        let Some(text) = S::bytes(piece.text).filter(|_| level.bits() > 0) else { return Ok(()) };
        let first = piece.ends.start.saturating_sub(motif.len());
        let (mut start, mut work) = (first, 0);
        let last = piece.ends.end.saturating_sub(motif.len());
        while work <= 2 * (start - first) + 4 * motif.len() {
            let (block, width, candidates) =
                dispatch!(level, next_candidates(self, text, start, last, alphabet.loose_bits()));
            for place in ones(candidates).map(|lane| block + lane) {
                if alphabet.mismatches(motif, &text[place..], 0).is_some() {
                    piece.add(index, motif.len(), place + motif.len(), 0)?;
                }
                work += motif.len();
            }
            start = block + width;
            if width == 0 {
                break;
            }
        }
        piece.ends.start = start + motif.len();
        Ok(())
    }
}

/// The next vector of starts in `start..last` at which the anchors fit: its place, its width and a
/// bit for each. The width is 0 once no whole vector is left.
fn next_candidates<I: Isa>(
    isa: I,
    anchors: &Anchors,
    text: &[u8],
    first: usize,
    last: usize,
    loose_bits: u8,
) -> (usize, usize, u64) {
    let (token, text) = (isa.token(), bytemuck::cast_slice::<u8, i8>(text));
    assert!(last == 0 || anchors.offsets.iter().all(|offset| offset + last <= text.len()));
    let (offsets, wanted) = (anchors.offsets, anchors.letters);
    token.vectorize(
        // What is borrowed instead of moved gets read from memory at every step.
        #[inline(always)]
        move || {
            let (width, mut start, telling) = (I::I8::LEN, first, !loose_bits as i8);
            let mut letters = [I::I8::splat(token, 0); COUNT];
            for (vector, letter) in letters.iter_mut().zip(wanted) {
                *vector = I::I8::splat(token, letter);
            }
            while start + width <= last {
                prefetch(text, start + PREFETCH_DISTANCE);
                let (mut different, mut candidates) = (I::I8::splat(token, 0), u64::MAX);
                for anchor in 0..COUNT {
                    let at = start + offsets[anchor];
                    // SAFETY: `start + width <= last`, and `last + offset` was checked above.
                    let found = unsafe { text.get_unchecked(at..at + width) };
                    different |= I::I8::from_slice(token, found) ^ letters[anchor];
                    if anchor + 1 == FIRST_STAGE || anchor + 1 == COUNT {
                        candidates = (different & telling).simd_eq(0).to_bitmask();
                    }
                    if candidates == 0 {
                        break;
                    }
                }
                if candidates != 0 {
                    return (start, width, candidates);
                }
                start += width;
            }
            (start, 0, 0)
        },
    )
}
