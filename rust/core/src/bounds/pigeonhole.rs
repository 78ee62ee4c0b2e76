//! Where in a long sequence a short one can align well.
//!
//! The short one is cut into disjoint k-mers. A path that loses little against the perfect score
//! spoils few of them, so the others are exact hits on nearby diagonals. Places without enough such
//! hits need not be looked at.

use std::ops::Range;

use super::kmers::{self, are_equal, for_each_hash};
use super::potential::{Errors, Potential};
use crate::error::Result;
use crate::model::{Band, Codes, Problem};
use crate::runtime::{Number, Progress, memory};

pub use kmers::{LONGEST, bits_per_letter};

const SCANNED_AT_ONCE: usize = 1 << 13;
const SLOTS_PER_LIST: usize = 16;

/// The k-mer at `offset` in the short sequence is at `diagonal + offset` in the long one.
#[derive(Clone, Copy)]
pub struct Hit {
    pub diagonal: isize,
    pub offset: u32,
}

pub struct Pigeonhole<'a> {
    pub short: Codes<'a>,
    errors: Errors,
    /// Doubled, as all losses are.
    perfect: i64,
}

/// A part of the long sequence, and the most hits that one path in it can have.
pub struct Window {
    pub letters: Range<usize>,
    pub hits: usize,
    /// The paths keep to these.
    pub diagonals: Band,
}

impl<'a> Pigeonhole<'a> {
    /// For the letters of `side`, if every error among them loses something.
    pub fn new<N: Number>(problem: &Problem<'a, N>, side: usize) -> Result<Option<Self>> {
        let potential = Potential::new(problem, side, 0)?;
        let errors = potential.errors.as_ref().filter(|errors| errors.gap_letter > 0);
        Ok(errors.map(|errors| Self::with(problem, &potential, errors)))
    }

    /// For a potential without credit. Only where every letter in a gap loses does it know a drift.
    pub(super) fn with<N: Number>(
        problem: &Problem<'a, N>,
        potential: &Potential,
        errors: &Errors,
    ) -> Self {
        Self {
            short: problem.letters(potential.side),
            errors: errors.clone(),
            perfect: potential.from(0),
        }
    }

    /// No path scores more.
    pub fn perfect_score(&self) -> i64 {
        self.perfect >> 1
    }

    /// Where the k-mers of this length start.
    pub fn offsets(&self, length: usize) -> impl Iterator<Item = usize> {
        let (_, spacer) = self.errors.seed_price(length);
        let starts = (0..(self.short.len() + 1).saturating_sub(length)).step_by(length + spacer);
        starts
            .filter(move |&start| self.errors.are_distinct(self.short.slice(start..start + length)))
    }

    /// How many k-mers of this length every path that scores `least` leaves intact.
    pub fn fewest_intact(&self, length: usize, least: i64) -> usize {
        let (price, spacer) = self.errors.seed_price(length);
        let discount: i64 = self.errors.end_discounts(price).iter().sum();
        let spoiled = (self.perfect - 2 * least + discount).max(0) / price;
        let count = match self.errors.is_distinct {
            None => (self.short.len() + spacer) / (length + spacer),
            Some(_) => self.offsets(length).count(),
        };
        count.saturating_sub(spoiled as usize)
    }

    /// The most diagonals that such a path strays from any of its cells.
    pub fn drift(&self, least: i64) -> usize {
        ((self.perfect - 2 * least).max(0) / self.errors.gap_letter) as usize
    }

    /// The parts of a sequence of `length` letters that hold every path which has `fewest` of the
    /// `hits`, which are sorted diagonals, and strays `drift` diagonals at most. They are in order, and do not touch.
    pub fn windows(
        &self,
        hits: &[isize],
        fewest: usize,
        drift: usize,
        length: usize,
    ) -> Result<Vec<Window>> {
        let (mut windows, mut end, drift) = (Vec::<Window>::new(), 0, drift as isize);
        for (first, (&hit, &later)) in
            hits.iter().zip(hits.iter().skip(fewest.max(1) - 1)).enumerate()
        {
            if later > hit + drift {
                continue;
            }
            while hits.get(end).is_some_and(|&later| later <= hit + drift) {
                end += 1;
            }
            let at = |position: isize| position.clamp(0, length as isize) as usize;
            let letters = at(hit - drift)..at(hit + drift + self.short.len() as isize);
            let diagonals = Band { low: hit - drift, high: hit + drift };
            match windows.last_mut() {
                Some(last) if letters.start <= last.letters.end => {
                    (last.letters.end, last.hits) = (letters.end, last.hits.max(end - first));
                    last.diagonals.high = diagonals.high;
                }
                _ => memory::push(&mut windows, Window { letters, hits: end - first, diagonals })?,
            }
        }
        Ok(windows)
    }

    /// Every hit, in no order, by reading the whole of `long`. `None` if there are more than `most`.
    pub fn scan(
        &self,
        long: Codes,
        length: usize,
        most: usize,
        progress: &Progress,
    ) -> Result<Option<Vec<Hit>>> {
        // A sparse table turns most k-mers down, and lists by the same hash give the offsets of the rest.
        let lists = (2 * self.short.len() / length).next_power_of_two();
        let size = (SLOTS_PER_LIST * lists).clamp(1 << 15, 1 << 31);
        let list_of = |hash: usize| hash >> (size / lists).max(1).ilog2();
        let (mut is_wanted, mut firsts) =
            (memory::lookup_table(false, size)?, memory::filled(u32::MAX, lists)?);
        let mut wanted = memory::with_capacity(self.short.len() / length)?;
        for offset in self.offsets(length) {
            for_each_hash(self.short.slice(offset..offset + length), length, size, |_, hash| {
                is_wanted[hash] = true;
                let next = std::mem::replace(&mut firsts[list_of(hash)], wanted.len() as u32);
                wanted.push((offset as u32, next));
            });
        }
        let (mut hits, mut found) =
            (Vec::new(), memory::filled((0, 0), SCANNED_AT_ONCE.min(long.len()) + 1)?);
        for start in (0..long.len()).step_by(SCANNED_AT_ONCE) {
            let (part, mut count) =
                (long.slice(start..long.len().min(start + SCANNED_AT_ONCE + length - 1)), 0);
            for_each_hash(part, length, size, |at, hash| {
                if is_wanted[hash & (size - 1)] {
                    found[count] = (at as u32, hash as u32);
                    count += 1;
                }
            });
            for &(at, hash) in &found[..count] {
                let (at, mut next) = (start + at as usize, firsts[list_of(hash as usize)]);
                while let Some(&(offset, later)) = wanted.get(next as usize) {
                    if are_equal(self.short, offset as usize, long, at, length) {
                        memory::push(
                            &mut hits,
                            Hit { diagonal: at as isize - offset as isize, offset },
                        )?;
                    }
                    next = later;
                }
                if hits.len() > most {
                    return Ok(None);
                }
            }
            progress.tick(32 * part.len())?;
        }
        Ok(Some(hits))
    }
}
