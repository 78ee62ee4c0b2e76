//! A path through the table, as runs of one operation.

use crate::error::{Error, Result};
use crate::runtime::memory;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Operation {
    Match,
    Mismatch,
    /// A query letter facing a gap.
    Insertion,
    /// A target letter facing a gap.
    Deletion,
}

impl Operation {
    const ALL: [Self; 4] = [Self::Match, Self::Mismatch, Self::Insertion, Self::Deletion];

    #[inline]
    pub const fn cigar_letter(self) -> u8 {
        b"=XID"[self as usize]
    }

    /// The edit that turns query into target, so a CIGAR insertion is a `D`.
    pub fn edit_letter(self) -> u8 {
        b"MRDI"[self as usize]
    }
}

/// A length in the high 30 bits and an [`Operation`] in the low 2.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Run(u32);

impl Run {
    pub const MAX_LENGTH: usize = (1 << 30) - 1;

    #[inline(always)]
    pub(crate) fn new(operation: Operation, length: usize) -> Self {
        debug_assert!(length <= Self::MAX_LENGTH);
        Self((length as u32) << 2 | operation as u32)
    }

    /// Matches if `differs` is 0, and mismatches if it is 1.
    #[inline(always)]
    pub(crate) fn diagonal(differs: u32, length: u32) -> Self {
        Self(length * 4 + differs)
    }

    #[inline(always)]
    pub fn operation(self) -> Operation {
        Operation::ALL[(self.0 & 3) as usize]
    }

    #[inline(always)]
    pub fn length(self) -> usize {
        (self.0 >> 2) as usize
    }
}

/// The text of each run of under 100 columns, and in the last byte how long that is.
static SHORT_RUNS: [[u8; 4]; 400] = {
    let (mut texts, mut run) = ([[0; 4]; 400], 0);
    while run < texts.len() {
        let (length, letter) = ((run / 4) as u8, Operation::ALL[run % 4].cigar_letter());
        let (tens, units) = (b'0' + length / 10, b'0' + length % 10);
        texts[run] = if length < 10 { [units, letter, 0, 2] } else { [tens, units, letter, 3] };
        run += 1;
    }
    texts
};

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Path {
    pub query_start: usize,
    pub target_start: usize,
    /// None is empty, and neighbours differ in operation.
    pub runs: Vec<Run>,
}

impl Path {
    pub fn from_cigar(cigar: &str, query_start: usize, target_start: usize) -> Result<Self> {
        let invalid = |cause: &str| {
            Error::Invalid(format!("cannot read CIGAR {:?}: {cause}", abridged(cigar)))
        };
        let mut path = Self { query_start, target_start, runs: Vec::new() };
        for run in cigar.split_inclusive(|letter: char| !letter.is_ascii_digit()) {
            let (operation, digits) = Operation::ALL
                .iter()
                .find_map(|&each| Some((each, run.strip_suffix(char::from(each.cigar_letter()))?)))
                .ok_or_else(|| invalid("each run must end in one of =, X, I and D"))?;
            let earlier = path.runs.last().filter(|run| run.operation() == operation);
            let room = Run::MAX_LENGTH - earlier.map_or(0, |run| run.length());
            let length = digits.parse().ok().filter(|&length| length <= room);
            path.push(operation, length.ok_or_else(|| invalid("a run has no usable length"))?)?;
        }
        Ok(path)
    }

    /// Appends `length` columns, joining them to a last run of the same operation.
    #[inline(always)]
    pub(crate) fn push(&mut self, operation: Operation, length: usize) -> Result<()> {
        match self.runs.last_mut() {
            Some(last) if last.operation() == operation => {
                *last = Run::new(operation, last.length() + length);
            }
            _ if length > 0 => memory::push(&mut self.runs, Run::new(operation, length))?,
            _ => {}
        }
        Ok(())
    }

    /// A `clone` that fails with an error if memory runs out.
    pub fn copied(&self) -> Result<Self> {
        Ok(Self { runs: memory::copied(&self.runs)?, ..*self })
    }

    pub fn count(&self, operation: Operation) -> usize {
        self.runs.iter().filter(|run| run.operation() == operation).map(|run| run.length()).sum()
    }

    pub fn columns(&self) -> usize {
        self.runs.iter().map(|run| run.length()).sum()
    }

    pub fn query_end(&self) -> usize {
        self.query_start + self.columns() - self.count(Operation::Deletion)
    }

    pub fn target_end(&self) -> usize {
        self.target_start + self.columns() - self.count(Operation::Insertion)
    }

    /// Lends the CIGAR, which is ASCII, to `read`, without allocating if it is short.
    #[inline]
    pub fn with_cigar<R>(&self, read: impl FnOnce(&[u8]) -> R) -> Result<R> {
        let longest = self.runs.iter().fold(0, |bits, run| bits | run.0) >> 2;
        let most_digits = (longest | 10).ilog10() as usize + 1;
        let (mut short, mut long) = ([0; 128], Vec::new());
        let room = (most_digits + 1) * self.runs.len() + 1;
        let text = if room <= short.len() {
            &mut short[..]
        } else {
            memory::grow(&mut long, room)?;
            long.resize(room, 0);
            &mut long[..]
        };
        let mut end = 0;
        for run in &self.runs {
            if let Some(short) = SHORT_RUNS.get(run.0 as usize) {
                text[end..end + 4].copy_from_slice(short);
                end += usize::from(short[3]);
            } else {
                let (length, letter) = (run.length(), run.operation().cigar_letter());
                let digits = length.ilog10() as usize + 1;
                text[end..end + digits].iter_mut().rfold(length, |rest, digit| {
                    *digit = b'0' + (rest % 10) as u8;
                    rest / 10
                });
                text[end + digits] = letter;
                end += digits + 1;
            }
        }
        Ok(read(&text[..end]))
    }

    /// One edit letter per column.
    pub fn transcript(&self) -> impl Iterator<Item = u8> + Clone {
        let letters = |run: &Run| std::iter::repeat_n(run.operation().edit_letter(), run.length());
        self.runs.iter().flat_map(letters)
    }

    /// The diagonal at the start of the path, and after each run.
    pub(crate) fn diagonals(&self) -> impl Iterator<Item = isize> {
        let start = self.target_start as isize - self.query_start as isize;
        let later = self.runs.iter().scan(start, |diagonal, run| {
            *diagonal += [0, 0, -1, 1][run.operation() as usize] * run.length() as isize;
            Some(*diagonal)
        });
        std::iter::once(start).chain(later)
    }

    /// The cell that each diagonal step enters.
    pub fn paired_cells(&self) -> impl Iterator<Item = (usize, usize)> {
        let starts = self.runs.iter().scan((self.query_start, self.target_start), |(i, j), run| {
            let (start, operation) = ((*i, *j), run.operation());
            *i += if operation == Operation::Deletion { 0 } else { run.length() };
            *j += if operation == Operation::Insertion { 0 } else { run.length() };
            Some((start, if operation <= Operation::Mismatch { run.length() } else { 0 }))
        });
        starts.flat_map(|((i, j), length)| (1..=length).map(move |step| (i + step, j + step)))
    }

    /// The same path, where `is_match(i, j)` tells anew whether the letters at those places match.
    pub fn rematched(&self, mut is_match: impl FnMut(usize, usize) -> bool) -> Result<Self> {
        let (mut path, mut cells) = (Self { runs: Vec::new(), ..*self }, self.paired_cells());
        for run in &self.runs {
            if run.operation() > Operation::Mismatch {
                path.push(run.operation(), run.length())?;
                continue;
            }
            for (i, j) in cells.by_ref().take(run.length()) {
                path.push(
                    if is_match(i - 1, j - 1) { Operation::Match } else { Operation::Mismatch },
                    1,
                )?;
            }
        }
        Ok(path)
    }

    /// Turns a path over two reversed sequences into one over the sequences themselves.
    pub(crate) fn mirror(&mut self, query_length: usize, target_length: usize) {
        (self.query_start, self.target_start) =
            (query_length - self.query_end(), target_length - self.target_end());
        self.runs.reverse();
    }
}

/// As much of a CIGAR as a message has room for.
pub fn abridged(cigar: &str) -> String {
    if cigar.chars().nth(60).is_some() { format!("{cigar:.57}...") } else { cigar.into() }
}
