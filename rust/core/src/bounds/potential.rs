//! The most that the letters of one sequence can add to a score, and what an error among them loses.
//!
//! Each letter of this side is given a *potential*, and each letter of the other a *credit*, such
//! that no column scores more than its letters are given. All numbers here are doubled, so that a
//! match can be split evenly between its two letters.

use crate::error::Result;
use crate::model::{Affine, Codes, END, INSERTION, Problem, START, Scheme, Substitution};
use crate::runtime::{Number, memory};

/// Larger numbers could overflow once they are multiplied by a length.
const LIMIT: i64 = 1 << 28;

pub struct Potential {
    pub side: usize,
    pub credit: i64,
    /// That of every letter, unless there are `sums`.
    uniform: i64,
    /// For each position, of the letters from there on.
    sums: Vec<i64>,
    length: usize,
    lowest: i64,
    /// `None` if some error loses nothing.
    pub errors: Option<Errors>,
}

/// The least that each kind of error loses against the potentials.
#[derive(Clone)]
pub struct Errors {
    /// By code, if some letters score too much like others to be part of a seed.
    pub is_distinct: Option<[bool; 256]>,
    /// A distinct letter facing another.
    pub mismatch: i64,
    /// Gaps that distinct letters of this side face, in each piece.
    pub own_gaps: [Affine<i64>; 4],
    /// A gap of one letter of the other side.
    pub other_gap: i64,
    /// Any letter in any gap.
    pub gap_letter: i64,
    /// A distinct letter that stays unaligned, at the start and at the end, where the mode allows.
    pub unaligned: [Option<i64>; 2],
}

/// Whether the bounds can work with these numbers.
#[inline]
pub fn fits<N: Number>(scheme: &Scheme<N>) -> bool {
    let gap = scheme.dearest();
    let numbers = [scheme.highest, -scheme.lowest, gap.open, gap.extend];
    !N::ROUNDS && numbers.iter().all(|number| number.whole() < LIMIT)
}

impl Potential {
    /// `credit` is at least what a letter of the other side can score unpaired: 0 if it may stay
    /// unaligned, and else twice its cheapest extension, negated.
    pub fn new<N: Number>(problem: &Problem<N>, side: usize, credit: i64) -> Result<Self> {
        let (scheme, mode, letters) = (problem.scheme, problem.shape.mode, problem.letters(side));
        let is_free = [START, END].map(|terminus| mode.terminus(terminus).frees(side));
        let floor = if is_free.contains(&true) { 0 } else { -2 * scheme.cheapest(side).extend };
        let potential_of = |best: i64| (2 * best - credit).max(floor);
        let mut potential = Self {
            side,
            credit,
            uniform: 0,
            sums: Vec::new(),
            length: letters.len(),
            lowest: 0,
            errors: None,
        };

        // The lowest potential of a distinct letter, the least loss by a mismatch, and which they are.
        let distinct = match (scheme.substitution, letters, problem.letters(1 - side)) {
            (Substitution::Equality { same, different }, ..) => {
                potential.uniform = potential_of(same.whole().max(different.whole()));
                potential.lowest = potential.uniform;
                let mismatch = potential.uniform + credit - 2 * different.whole();
                Some((potential.uniform, mismatch, None))
            }
            (Substitution::Table(_), Codes::Narrow(own), Codes::Narrow(other)) => {
                let (counts, others) = (counted(own), counted(other));
                let others = memory::collect((0..256).filter(|&code| others[code as usize] > 0))?;
                let (mut potentials, mut losses) = ([0; 256], [0; 256]);
                for code in (0..256).filter(|&code| counts[code as usize] > 0) {
                    let score = |&other: &u32| {
                        let (row, column) =
                            if side == INSERTION { (code, other) } else { (other, code) };
                        scheme.substitution.score(row, column).whole()
                    };
                    let is_shared = code < scheme.substitution.shared_codes();
                    let second = others.iter().filter(|&&other| other != code).map(score).max();
                    let own = potential_of(others.iter().map(score).max().unwrap_or(0));
                    potentials[code as usize] = own;
                    let loss = own + credit - 2 * second.unwrap_or(scheme.lowest.whole());
                    losses[code as usize] = if is_shared { loss } else { 0 };
                    potential.lowest = potential.lowest.min(own);
                }
                potential.sums = memory::filled(0, own.len() + 1)?;
                let mut sum = 0;
                for (slot, &code) in potential.sums.iter_mut().zip(own).rev() {
                    sum += potentials[usize::from(code)];
                    *slot = sum;
                }
                distinct_letters(&counts, &potentials, &losses)
            }
            _ => {
                potential.uniform = potential_of(scheme.highest.whole());
                None
            }
        };
        potential.errors = distinct.and_then(|(lowest, mismatch, is_distinct)| {
            let doubled = |piece: Affine<N>, letter: i64| Affine {
                open: 2 * piece.open.whole(),
                extend: 2 * piece.extend.whole() + letter,
            };
            let own_gaps = scheme.pieces(side).map(|piece| doubled(piece, lowest));
            let other_gaps = scheme.pieces(1 - side).map(|piece| doubled(piece, credit));
            let any_letter = if is_distinct.is_some() { potential.lowest } else { lowest };
            let errors = Errors {
                is_distinct,
                mismatch,
                own_gaps,
                other_gap: other_gaps.map(|gap| gap.cost(1)).into_iter().min()?,
                gap_letter: (2 * scheme.cheapest(side).extend + any_letter)
                    .min(2 * scheme.cheapest(1 - side).extend + credit),
                unaligned: is_free.map(|is_free| is_free.then_some(lowest)),
            };
            (errors.seed_price(2).0 > 0 && errors.gap_letter >= 0).then_some(errors)
        });
        Ok(potential)
    }

    /// The sum over the letters from `position` on.
    #[inline(always)]
    pub fn from(&self, position: usize) -> i64 {
        self.sums.get(position).copied().unwrap_or(self.uniform * (self.length - position) as i64)
    }

    /// No position in `first..=last` has a greater [`Potential::from`].
    #[inline(always)]
    pub fn most_from(&self, first: usize, last: usize) -> i64 {
        self.from(first) - self.lowest.min(0) * (last - first) as i64
    }
}

impl Errors {
    /// What a path loses for each seed of `length` letters that it spoils, and how many letters must
    /// lie between two seeds for that to hold.
    pub fn seed_price(&self, length: usize) -> (i64, usize) {
        let one_gap = self.own_gaps.iter().map(|gap| gap.cost(1));
        let one_error = one_gap.fold(self.mismatch.min(self.other_gap), i64::min);
        // One gap can spoil two neighbours. A letter between them makes it longer, so it loses more.
        let is_cheap = |gap: &Affine<i64>| gap.cost(2) < 2 * one_error;
        let spacer = usize::from(self.is_distinct.is_none() && self.own_gaps.iter().any(is_cheap));
        let period = (length + spacer) as i64;
        let by_gaps =
            self.own_gaps.iter().map(|gap| (gap.cost(2 + spacer) / 2).min(period * gap.extend));
        let by_ends = self.unaligned.iter().flatten().map(|letter| period * letter);
        (by_gaps.chain(by_ends).fold(one_error, i64::min), spacer)
    }

    /// An end that stays unaligned may spoil its innermost seed for the loss of one letter. This is
    /// what that saves on the `price` of a seed, at the start and at the end.
    pub fn end_discounts(&self, price: i64) -> [i64; 2] {
        self.unaligned.map(|letter| letter.map_or(0, |letter| (price - letter).max(0)))
    }

    #[inline(always)]
    pub fn are_distinct(&self, codes: Codes) -> bool {
        let is_distinct =
            |table: &[bool; 256]| (0..codes.len()).all(|at| table[codes.at(at) as usize]);
        self.is_distinct.as_ref().is_none_or(is_distinct)
    }
}

fn counted(codes: &[u8]) -> [usize; 256] {
    // Four tables, so that a run of one letter does not wait on one counter.
    let (mut tables, (fours, rest)) = ([[0u32; 256]; 4], codes.as_chunks::<4>());
    for four in fours {
        (0..4).for_each(|x| tables[x][usize::from(four[x])] += 1);
    }
    rest.iter().for_each(|&code| tables[0][usize::from(code)] += 1);
    std::array::from_fn(|code| tables.iter().map(|table| table[code] as usize).sum())
}

/// Letters that lose at least half as much by a mismatch as any does, if most letters are such.
fn distinct_letters(
    counts: &[usize; 256],
    potentials: &[i64; 256],
    losses: &[i64; 256],
) -> Option<(i64, i64, Option<[bool; 256]>)> {
    let greatest = losses.iter().fold(1, |most, &loss| most.max(loss));
    let is_distinct = losses.map(|loss| 2 * loss >= greatest);
    let codes = (0..256).filter(|&code| is_distinct[code]);
    let (lowest, mismatch) =
        (codes.clone().map(|x| potentials[x]).min()?, codes.clone().map(|x| losses[x]).min()?);
    let is_common =
        4 * codes.map(|code| counts[code]).sum::<usize>() >= 3 * counts.iter().sum::<usize>();
    is_common.then_some((lowest, mismatch, Some(is_distinct)))
}
