//! Tries a few short probes at every position of a text, at one bit a position.
//!
//! Letters are sorted into four classes. Each class has a *plane* of bytes, whose eight bits say
//! where it occurs in eight segments of the text. So one AND of a vector compares a letter at eight
//! times as many positions as it has bytes, and the next position is just the next byte.

use std::ops::Range;

use fearless_simd::i8x16;
use fearless_simd::prelude::*;

use super::Alphabet;
use crate::error::Result;
use crate::runtime::memory;
use crate::runtime::simd::{Isa, Level, MAX_LANES, dispatch, ones, prefetch};

/// Probes lie among this many letters at the start of a motif.
pub const PROBE_SPAN: usize = 127;
const SEGMENTS: usize = 8;
/// At most 64 vectors of any width.
const LONGEST_SEGMENT: usize = 1024;
/// Bytes before the first of a plane, which a probe may read and ignore.
const MARGIN: usize = MAX_LANES;
const PLANE: usize = MARGIN + LONGEST_SEGMENT + PROBE_SPAN + 1 + MAX_LANES;
/// After those of the classes comes a plane of ones, for letters that are not literal.
const ANY_CLASS: usize = 4;
/// Vectors that go through a probe together.
const UNROLL: usize = 4;

/// The errors with which a probe still matches.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ProbeErrors {
    None,
    OneMismatch,
    OneEdit,
}

/// The positions that a probe can test.
pub fn literal_positions(motif: &[u32], alphabet: &Alphabet) -> Vec<usize> {
    (0..motif.len().min(PROBE_SPAN)).filter(|&at| alphabet.is_literal(motif[at])).collect()
}

/// Some positions in a motif. Under [`ProbeErrors::OneEdit`] they are consecutive.
pub struct Probe {
    pub positions: Vec<usize>,
    pub errors: ProbeErrors,
}

pub struct BitPlanes {
    /// For each probe, its letters' offsets in the planes, minus 1 so that a deletion can be read.
    probes: Vec<(ProbeErrors, Vec<u16>)>,
    /// For four segments, the two bits of each half byte's class: one in either half of a byte.
    classes: [[i8; 16]; 4],
    /// Of a byte's low four bits, those that are the same for all bytes with one code.
    significant_bits: u8,
    /// How far beyond a start the probes read.
    reach: usize,
}

#[repr(C, align(64))]
struct PlaneTile {
    planes: [i8; (ANY_CLASS + 1) * PLANE],
    /// The starts at which some probe matches.
    matches: [i8; LONGEST_SEGMENT],
}

impl BitPlanes {
    pub fn new(motif: &[u32], alphabet: &Alphabet, probes: &[Probe]) -> Self {
        let significant_bits = 15 & !alphabet.ignored_bits();
        let (mut class_of, mut classes_used, mut reach) = ([None; 16], 0, 0);
        // The probes' letters take the classes in turn.
        let mut locate = |&position: &usize| {
            let (code, mut class) = (motif[position], ANY_CLASS);
            if alphabet.is_literal(code) {
                class = *class_of[usize::from(code as u8 & significant_bits)].get_or_insert_with(
                    || {
                        classes_used += 1;
                        (classes_used - 1) % 4
                    },
                );
            }
            reach = reach.max(position + 1);
            (class * PLANE + MARGIN + position - 1) as u16
        };
        let located =
            |probe: &Probe| (probe.errors, probe.positions.iter().map(&mut locate).collect());
        let probes = probes.iter().map(located).collect();
        // Any class that is left takes all other letters.
        let bits = |x: usize| {
            let class = class_of[x].unwrap_or(if classes_used < 4 { 3 } else { x % 4 });
            (class % 2 + class / 2 * 16) as u8
        };
        let classes = [0, 1, 2, 3].map(|bit| std::array::from_fn(|x| (bits(x) << bit) as i8));
        Self { probes, classes, significant_bits, reach }
    }

    /// Goes through `starts` a tile at a time, and gives `take` each tile with the starts in it at
    /// which a probe may match, in no order. Returns the first start not dealt with: one of the
    /// last few, or the first of a tile that `take` declined.
    pub fn scan(
        &self,
        level: Level,
        text: &[u8],
        starts: Range<usize>,
        mut take: impl FnMut(Range<usize>, &[usize]) -> Result<bool>,
    ) -> Result<usize> {
        let (step, overhang) =
            (UNROLL * level.lanes(8), self.reach.next_multiple_of(level.lanes(8)));
        let (mut start, last) = (starts.start, starts.end.min(text.len().saturating_sub(overhang)));
        if start >= last || last < SEGMENTS * step {
            return Ok(start);
        }
        let (mut tile, mut found) = (PlaneTile { planes: [-1; _], matches: [0; _] }, Vec::new());
        while start < last {
            // The last tile reaches back over starts that are done, which is quicker than leaving
            // the rest to be read letter by letter.
            let segment = ((last - start) / SEGMENTS / step * step).clamp(step, LONGEST_SEGMENT);
            let end = last.min(start + SEGMENTS * segment);
            let origin = end - SEGMENTS * segment;
            let letters = bytemuck::cast_slice(&text[origin..end + overhang]);
            dispatch!(level, fill_planes(self, letters, segment, &mut tile.planes));
            let steps = dispatch!(level, try_probes(self, letters, segment, &mut tile));
            found.clear();
            for first in ones(steps).map(|index| index * step) {
                memory::grow(&mut found, SEGMENTS * step)?;
                let words = bytemuck::cast_slice::<_, u8>(&tile.matches[first..first + step]);
                for (word, at) in words.as_chunks().0.iter().zip((origin + first..).step_by(8)) {
                    let bits = ones(u64::from_le_bytes(*word));
                    found.extend(bits.map(|bit| at + bit / 8 + bit % 8 * segment));
                }
            }
            if origin < start {
                found.retain(|&at| at >= start);
            }
            if !take(start..end, &found)? {
                break;
            }
            start = end;
        }
        Ok(start)
    }
}

/// `text` has eight segments, and then some whole vectors more.
fn fill_planes<I: Isa>(
    isa: I,
    BitPlanes { classes, significant_bits, .. }: &BitPlanes,
    text: &[i8],
    segment: usize,
    planes: &mut [i8; (ANY_CLASS + 1) * PLANE],
) {
    let token = isa.token();
    token.vectorize(
        // What is borrowed instead of moved gets read from memory at every step.
        #[inline(always)]
        move || {
            let (width, length) = (I::I8::LEN, text.len() - (SEGMENTS - 1) * segment);
            let (zero, significant_bits) = (I::I8::splat(token, 0), *significant_bits as i8);
            let mut tables = [zero; 4];
            for (vector, table) in tables.iter_mut().zip(classes) {
                *vector = I::I8::block_splat(i8x16::from_slice(token, table));
            }
            assert!(length <= PLANE - MARGIN && length <= text.len());
            for at in (0..length / width).map(|step| step * width) {
                prefetch_half(text, SEGMENTS / 2 * at, SEGMENTS / 2 * width);
                let mut halves = [zero; 2];
                for x in 0..SEGMENTS {
                    let first = x * segment + at;
                    // SAFETY: `at + width <= length`, and the last segment has that length.
                    let letters = unsafe { text.get_unchecked(first..first + width) };
                    let half_bytes = I::I8::from_slice(token, letters) & significant_bits;
                    halves[x / 4] |= tables[x % 4].swizzle_dyn_within_blocks(half_bytes.to_bytes());
                }
                let [first, second] = halves;
                let low = (first & 15) | (second << 4);
                let high = I::I8::from_bytes(first.to_bytes() >> 4) | (second & !15);
                let by_class = [!(low | high), low & !high, high & !low, low & high];
                for (class, plane) in by_class.into_iter().enumerate() {
                    plane.store_slice(&mut planes[class * PLANE + MARGIN + at..][..width]);
                }
            }
        },
    );
}

/// Fills `matches`, and gives a bit for each step of [`UNROLL`] vectors that has any.
fn try_probes<I: Isa>(
    isa: I,
    BitPlanes { probes, .. }: &BitPlanes,
    text: &[i8],
    segment: usize,
    PlaneTile { planes, matches }: &mut PlaneTile,
) -> u64 {
    let token = isa.token();
    token.vectorize(
        #[inline(always)]
        move || {
            let (width, step) = (I::I8::LEN, UNROLL * I::I8::LEN);
            let mut steps_with_matches = 0;
            for (index, matches) in matches[..segment].chunks_exact_mut(step).enumerate() {
                prefetch_half(text, SEGMENTS / 2 * (segment + index * step), SEGMENTS / 2 * step);
                let (planes, mut any) = (&planes[index * step..], [I::I8::splat(token, 0); UNROLL]);
                for (errors, positions) in probes {
                    match errors {
                        ProbeErrors::None => match_probe::<I, UNROLL, false, false>(
                            token, planes, positions, &mut any,
                        ),
                        // More vectors at once would not fit the registers.
                        _ => {
                            for (half, any) in any.as_chunks_mut().0.iter_mut().enumerate() {
                                let planes = &planes[2 * half * width..];
                                if *errors == ProbeErrors::OneEdit {
                                    match_probe::<I, 2, true, true>(token, planes, positions, any);
                                } else {
                                    match_probe::<I, 2, true, false>(token, planes, positions, any);
                                }
                            }
                        }
                    }
                }
                let mut union = any[0];
                for (vector, matches) in any.into_iter().zip(matches.chunks_exact_mut(width)) {
                    vector.store_slice(matches);
                    union |= vector;
                }
                steps_with_matches |= u64::from(!union.simd_eq(0).all_true()) << index;
            }
            steps_with_matches
        },
    )
}

/// Adds to `any` the starts at which a probe matches, if need be with one mismatch or one gap.
#[inline(always)]
fn match_probe<I: Isa, const N: usize, const MISMATCH: bool, const GAP: bool>(
    token: I::Token,
    planes: &[i8],
    positions: &[u16],
    any: &mut [I::I8; N],
) {
    // The letters so far match exactly, or with one substitution, deletion or insertion.
    let mut exact = [I::I8::splat(token, -1); N];
    let [mut substituted, mut deleted, mut inserted] = [[I::I8::splat(token, 0); N]; 3];
    for &position in positions {
        let window = &planes[usize::from(position)..usize::from(position) + N * I::I8::LEN + 2];
        for x in 0..N {
            let read =
                |at: usize| I::I8::from_slice(token, &window[x * I::I8::LEN + at..][..I::I8::LEN]);
            if GAP {
                deleted[x] = (deleted[x] & read(0)) | exact[x];
                inserted[x] = (inserted[x] | exact[x]) & read(2);
            }
            if MISMATCH {
                substituted[x] = (substituted[x] & read(1)) | exact[x];
            }
            exact[x] &= read(1);
        }
    }
    for x in 0..N {
        any[x] |= exact[x] | substituted[x] | deleted[x] | inserted[x];
    }
}

/// Prefetches part of the next tile. `fill_planes` and `try_probes` each fetch half of it, which
/// spreads the loads over the whole time.
#[inline(always)]
fn prefetch_half(tile: &[i8], first: usize, count: usize) {
    for line in (0..count).step_by(64) {
        prefetch(tile, tile.len() + first + line);
    }
}
