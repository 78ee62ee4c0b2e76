//! Exact search for one motif: a few of its letters are compared at a whole vector of positions.
//!
//! Letters are first sorted into four classes, and four stretches of the text share one stretch of
//! bytes, two bits each. A comparison then serves four times as many positions.

use fearless_simd::i8x16;
use fearless_simd::prelude::*;

use super::{Alphabet, Piece, Symbol};
use crate::simd::{Isa, MAX_LANES, dispatch, ones, prefetch};
use crate::{Level, Result};

/// Eight letters leave one position in 65,536 to check.
const COUNT: usize = 8;
/// With fewer literal letters than this, an ambiguous motif is better sieved.
const FEWEST: usize = 5;
/// The anchors lie among this many letters at the start of the motif.
const SPAN: usize = 128;
const STRETCHES: usize = 4;
/// At most 64 vectors of any width.
const LONGEST_STRETCH: usize = 1024;

pub struct Anchors {
    offsets: [usize; COUNT],
    /// The class of each anchor, in all four places of a byte.
    wanted: [i8; COUNT],
    /// For each stretch, the class of each half byte, in that stretch's place.
    classes: [[i8; 16]; STRETCHES],
    /// The low bits in which bytes of one letter do not differ.
    telling_bits: u8,
}

impl Anchors {
    pub fn new(motif: &[u32], alphabet: &Alphabet) -> Option<Self> {
        let telling_bits = 15 & !alphabet.loose_bits();
        let half_byte = |at: usize| usize::from(motif[at] as u8 & telling_bits);
        let literal: Vec<usize> =
            (0..motif.len().min(SPAN)).filter(|&at| alphabet.is_literal(motif[at])).collect();
        if literal.len() < FEWEST.min(motif.len()) {
            return None;
        }
        let mut offsets = std::array::from_fn(|x| literal[x * (literal.len() - 1) / (COUNT - 1)]);
        // Two different letters rule out a whole homopolymer.
        let differs = |at: &usize| half_byte(*at) != half_byte(literal[0]);
        if !offsets.iter().any(differs) {
            offsets[1] = literal.iter().copied().find(differs).unwrap_or(offsets[1]);
        }

        // The anchors' letters take the classes in turn. Any class that is left takes all others.
        let (mut class_of, mut taken) = ([None; 16], 0);
        for at in offsets {
            if class_of[half_byte(at)].is_none() {
                (class_of[half_byte(at)], taken) = (Some(taken % 4), taken + 1);
            }
        }
        let class = |x: usize| class_of[x].unwrap_or(if taken < 4 { 3 } else { x as u8 % 4 });
        Some(Self {
            offsets,
            wanted: offsets.map(|at| (class(half_byte(at)) * 0x55) as i8),
            classes: [0, 2, 4, 6].map(|place| std::array::from_fn(|x| (class(x) << place) as i8)),
            telling_bits,
        })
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
        let (width, mut candidates) = (level.lanes(8), Vec::new());
        let mut tile = Tile { packed: [0; _], fits: [0; _] };
        let first = piece.ends.start.saturating_sub(motif.len());
        let (mut start, mut work) = (first, 0);
        let beyond = self.reach().next_multiple_of(width);
        let last =
            piece.ends.end.saturating_sub(motif.len()).min(text.len().saturating_sub(beyond));
        while start + STRETCHES * width <= last {
            let stretch = ((last - start) / STRETCHES / width * width).min(LONGEST_STRETCH);
            let letters = &text[start..][..STRETCHES * stretch + beyond];
            dispatch!(level, sweep(self, letters, stretch, &mut tile, &mut candidates));
            work += candidates.len() * motif.len();
            if work > 2 * (start - first) + 2 * letters.len() + 4 * motif.len() {
                break;
            }
            for place in candidates.drain(..).map(|offset| start + offset) {
                if alphabet.mismatches(motif, &text[place..], 0).is_some() {
                    piece.add(index, motif.len(), place + motif.len(), 0)?;
                }
            }
            start += STRETCHES * stretch;
        }
        piece.ends.start = start + motif.len();
        Ok(())
    }

    fn reach(&self) -> usize {
        self.offsets.into_iter().fold(0, usize::max)
    }
}

#[repr(C, align(64))]
struct Tile {
    packed: [i8; LONGEST_STRETCH + SPAN + MAX_LANES],
    /// The high bit of each place at which all anchors fit.
    fits: [i8; LONGEST_STRETCH],
}

/// Adds the starts in the first four stretches of `text` at which the anchors' classes fit. The
/// text goes on for whole vectors, as far as the anchors reach.
fn sweep<I: Isa>(
    isa: I,
    anchors: &Anchors,
    text: &[u8],
    stretch: usize,
    Tile { packed: tile, fits }: &mut Tile,
    candidates: &mut Vec<usize>,
) {
    let (token, text) = (isa.token(), bytemuck::cast_slice::<u8, i8>(text));
    token.vectorize(
        // What is borrowed instead of moved gets read from memory at every step.
        #[inline(always)]
        move || {
            let (width, length) = (I::I8::LEN, text.len() - (STRETCHES - 1) * stretch);
            let splat = |value: i8| I::I8::splat(token, value);
            let (mut classes, telling_bits) = ([splat(0); STRETCHES], anchors.telling_bits as i8);
            for (vector, table) in classes.iter_mut().zip(&anchors.classes) {
                *vector = I::I8::block_splat(i8x16::from_slice(token, table));
            }
            let stretches: [_; STRETCHES] = std::array::from_fn(|x| &text[x * stretch..][..length]);
            for step in 0..length / width {
                let (at, mut packed) = (step * width, splat(0));
                for (letters, classes) in stretches.iter().zip(classes) {
                    // SAFETY: each stretch was cut to `length`, which `at + width` does not pass.
                    let letters = unsafe { letters.get_unchecked(at..at + width) };
                    let half_bytes = I::I8::from_slice(token, letters) & telling_bits;
                    packed |= classes.swizzle_dyn_within_blocks(half_bytes.to_bytes());
                }
                packed.store_slice(&mut tile[at..at + width]);
            }

            let (mut wanted, mut lines) = ([splat(0); COUNT], [&tile[..0]; COUNT]);
            for anchor in 0..COUNT {
                wanted[anchor] = splat(anchors.wanted[anchor]);
                lines[anchor] = &tile[anchors.offsets[anchor]..][..stretch];
            }
            let mut steps_with_fits = 0;
            for (step, fits) in fits[..stretch].chunks_exact_mut(width).enumerate() {
                let (at, mut different) = (step * width, splat(0));
                for line in (0..STRETCHES * width).step_by(64) {
                    prefetch(text, text.len() + STRETCHES * at + line);
                }
                for (line, wanted) in lines.iter().zip(wanted) {
                    // SAFETY: each line was cut to `stretch`, which `at + width` does not pass.
                    let found = unsafe { line.get_unchecked(at..at + width) };
                    different |= I::I8::from_slice(token, found) ^ wanted;
                }
                let fitting = !(different | (different + different)) & 0xAA_u8 as i8;
                fitting.store_slice(fits);
                steps_with_fits |= u64::from(!fitting.simd_eq(0).all_true()) << step;
            }

            for at in ones(steps_with_fits).map(|step| step * width) {
                let lanes = !I::I8::from_slice(token, &fits[at..at + width]).simd_eq(0);
                for at in ones(lanes.to_bitmask()).map(|lane| at + lane) {
                    for bit in ones((fits[at] as u8).into()) {
                        candidates.push(bit / 2 * stretch + at);
                    }
                }
            }
        },
    );
}
