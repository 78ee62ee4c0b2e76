//! From the ends of one motif's approximate occurrences to hits: which ends, and where each starts.
//!
//! The rules are stated for a motif read from left to right. For the best hits on the reverse
//! strand, motif and text are both read backwards, so that the strands mirror each other.

use std::ops::RangeInclusive;

use super::site_vectors::{self, MOST_ROWS, Site};
use super::{Hit, Search, TextLetter};
use crate::error::Result;
use crate::runtime::simd::MAX_LANES;
use crate::runtime::{Progress, memory};

/// High 32 bits: edits. Low 32: those of them that are gaps, where gaps break ties.
type Cost = u64;
const EDIT: Cost = 1 << 32;

/// The cheapest occurrence that ends at `end`, in the direction of reading.
#[derive(Clone, Copy)]
struct Occurrence {
    start: isize,
    end: isize,
    cost: Cost,
}

impl Occurrence {
    fn edits(&self) -> u32 {
        (self.cost / EDIT) as u32
    }
}

/// Finds the starts of hits. It keeps its buffer from one text to the next.
#[derive(Default)]
pub struct Sites {
    found: Vec<Occurrence>,
}

impl Sites {
    /// The hits of one motif. `ends` are all its ends within the limit, in order. Their positions
    /// count `lead` letters before the text, and those returned do not.
    pub fn hits<'s, S: TextLetter>(
        &'s mut self,
        search: &Search,
        text: &[S],
        lead: usize,
        ends: &[Hit],
        every_end: bool,
        progress: &Progress,
    ) -> Result<impl ExactSizeIterator<Item = Hit> + use<'s, S>> {
        let (found, length) = (&mut self.found, text.len() as isize);
        let (motif, mut is_backwards) = (ends.first().map_or(0, |hit| hit.motif), false);
        found.clear();
        if !ends.is_empty() {
            is_backwards = !every_end && search.is_reverse[motif as usize];
            let gap = EDIT + Cost::from(!every_end);
            let table = Table { search, motif: search.motif(motif), text, is_backwards, gap };
            table.occurrences(ends, lead as isize, found, progress)?;
        }
        if !every_end {
            let period = search.circular.then_some(length);
            *found = best_of_each_site(found, period)?;
            let start = |each: &Occurrence| period.map_or(each.start, |n| each.start.rem_euclid(n));
            found.sort_unstable_by_key(|each| (start(each), each.cost, each.end - each.start));
            found.dedup_by_key(|each| start(each));
        }
        Ok(found.iter().map(move |each| {
            let (start, end) = if is_backwards {
                (length - each.end, length - each.start)
            } else {
                (each.start, each.end)
            };
            Hit { start, end: end as usize, motif, errors: each.edits() }
        }))
    }
}

/// Every exact occurrence, and the first cheapest of each run of ends that have equally many
/// edits and lie between worse ones. `period` is the length of a circular text.
fn best_of_each_site(found: &[Occurrence], period: Option<isize>) -> Result<Vec<Occurrence>> {
    let count = found.len();
    let at = |index: usize| &found[index % count];
    let touches_next = |index: usize| {
        let step = at(index + 1).end - at(index).end;
        step == 1 || period.is_some_and(|period| step + period == 1)
    };
    let ends_run =
        |index: usize| !touches_next(index) || at(index + 1).edits() != at(index).edits();
    // Begin after the end of a run, since one may cross the origin or go all the way round.
    let first = (0..count).rfind(|&index| ends_run(index)).map_or(count, |index| index + 1);
    let (mut best, mut start) = (Vec::new(), first);
    for last in (first..first + count).filter(|&last| ends_run(last) || last + 1 == first + count) {
        let (run, edits) = ((start..=last).map(|index| *at(index)), at(last).edits());
        let has_better_neighbour = (touches_next(start - 1) && at(start - 1).edits() < edits)
            || (touches_next(last) && at(last + 1).edits() < edits);
        if edits == 0 {
            memory::extend(&mut best, run)?;
        } else if !has_better_neighbour {
            memory::extend(&mut best, run.min_by_key(|each| each.cost).into_iter())?;
        }
        start = last + 1;
    }
    Ok(best)
}

/// Sellers's table of a motif against the text. Positions count in the direction of reading.
struct Table<'a, S> {
    search: &'a Search<'a>,
    motif: &'a [u32],
    text: &'a [S],
    is_backwards: bool,
    gap: Cost,
}

impl<S: TextLetter> Table<'_, S> {
    /// Fills `found` with one for each end within the limit, in order, from 1 to the text's length.
    fn occurrences(
        &self,
        ends: &[Hit],
        lead: isize,
        found: &mut Vec<Occurrence>,
        progress: &Progress,
    ) -> Result<()> {
        let (length, limit) = (self.text.len() as isize, self.search.tolerance.limit());
        memory::grow(found, ends.len())?;
        for near in ends.chunk_by(|a, b| b.end - a.end <= 2 * limit) {
            let [first, last] = [0, near.len() - 1].map(|index| near[index].end as isize - lead);
            // Backwards, an occurrence ends at its start, within `limit` of `end - motif.len()`.
            let (turn, shift) = (length + self.motif.len() as isize, limit as isize);
            let range = if self.is_backwards {
                turn - last - shift..=turn - first + shift
            } else {
                first..=last
            };
            self.fill(range, found, progress)?;
        }
        if self.is_backwards {
            for each in found.iter_mut() {
                let end = (each.end - 1).rem_euclid(length) + 1;
                (each.start, each.end) = (each.start + end - each.end, end);
            }
            found.sort_unstable_by_key(|each| each.end);
            found.dedup_by_key(|each| each.end);
        }
        Ok(())
    }

    /// Fills the diagonals that a path to one of `ends` can use within the limit. Each cell passes
    /// on the start of the path that the tie rule would follow back from it.
    fn fill(
        &self,
        ends: RangeInclusive<isize>,
        found: &mut Vec<Occurrence>,
        progress: &Progress,
    ) -> Result<()> {
        const UNREACHABLE: (Cost, isize) = (1 << 63, 0);
        let Search { alphabet, circular, tolerance, .. } = *self.search;
        let (rows, limit) = (self.motif.len(), tolerance.limit());
        let lowest = ends.start() - (rows + limit) as isize;
        let width = (ends.end() - ends.start()) as usize + 2 * limit + 1;
        let is_inside = |j: isize| circular || (0..=self.text.len() as isize).contains(&j);
        if let Some(row) = self.last_row_in_vectors(lowest, width, is_inside) {
            progress.tick(rows * width)?;
            let cells = ends.zip(row[0][limit..].iter().zip(&row[1][limit..]));
            for (end, (&cost, &start)) in cells.filter(|&(end, _)| is_inside(end)) {
                let [edits, gaps] =
                    [cost / site_vectors::EDIT, cost % site_vectors::EDIT].map(|part| part as Cost);
                if edits <= limit as Cost {
                    memory::push(
                        found,
                        Occurrence {
                            start: lowest + start as isize,
                            end,
                            cost: edits * EDIT + gaps,
                        },
                    )?;
                }
            }
            return Ok(());
        }
        let codes = memory::collect((0..rows + width).map(|x| self.code(lowest + x as isize)))?;
        let mut cells = memory::with_capacity(width + 1)?;
        let first_row = |j| if is_inside(j) { (0, j) } else { UNREACHABLE };
        cells.extend((lowest..).take(width).map(first_row).chain([UNREACHABLE]));
        for row in 0..rows {
            let wanted = self.motif[if self.is_backwards { rows - 1 - row } else { row }];
            // Only the cells inside the text are filled. Those before it are reached by no path.
            let first_column = lowest + row as isize + 1;
            let (first, end) = match circular {
                true => (0, width),
                false => (
                    (-first_column).clamp(0, width as isize) as usize,
                    (self.text.len() as isize + 1 - first_column).clamp(0, width as isize) as usize,
                ),
            };
            let (mut left, mut corner) = (UNREACHABLE, cells[first]);
            for (position, &code) in (first..end).zip(&codes[row + first..]) {
                let (above, pair) =
                    (cells[position + 1], EDIT * Cost::from(!alphabet.accepts(wanted, code)));
                let cheaper = |a: (Cost, isize), b: (Cost, isize)| {
                    std::hint::select_unpredictable(b.0 < a.0, b, a)
                };
                let best = cheaper((corner.0 + pair, corner.1), (above.0 + self.gap, above.1));
                left = cheaper(best, (left.0 + self.gap, left.1));
                left.0 = left.0.min(UNREACHABLE.0);
                (cells[position], corner) = (left, above);
            }
            cells[end..].fill(UNREACHABLE);
            progress.tick(width)?;
        }
        ends.zip(&cells[limit..])
            .map(|(end, &(cost, start))| Occurrence { start, end, cost })
            .filter(|each| each.edits() as usize <= limit)
            .try_for_each(|each| memory::push(found, each))
    }

    /// For `width` diagonals from `lowest` on, unless they do not fit a vector.
    fn last_row_in_vectors(
        &self,
        lowest: isize,
        width: usize,
        is_inside: impl Fn(isize) -> bool,
    ) -> Option<site_vectors::SiteRow> {
        let Search { alphabet, level, tolerance, .. } = *self.search;
        let (rows, limit, bytes) = (self.motif.len(), tolerance.limit(), S::bytes(self.text)?);
        if alphabet.size() > 256 || !site_vectors::takes(level, rows, width, limit) {
            return None;
        }
        let (mut motif, mut codes) = ([0; MOST_ROWS], [0; MOST_ROWS + MAX_LANES]);
        motif.iter_mut().zip(self.motif).for_each(|(slot, &code)| *slot = code as u8);
        let read = &mut codes[..rows + width];
        match bytes.get(lowest as usize..).and_then(|rest| rest.get(..read.len())) {
            Some(bytes) if !self.is_backwards => read
                .iter_mut()
                .zip(bytes)
                .for_each(|(slot, byte)| *slot = byte.code(alphabet) as i8),
            _ => {
                (lowest..).zip(read).for_each(|(position, slot)| *slot = self.code(position) as i8)
            }
        }
        if self.is_backwards {
            motif[..rows].reverse();
        }
        let mut row =
            [[site_vectors::UNREACHABLE; MAX_LANES], std::array::from_fn(|lane| lane as i8)];
        (0..width)
            .filter(|&lane| is_inside(lowest + lane as isize))
            .for_each(|lane| row[0][lane] = 0);
        let gap = site_vectors::EDIT + (self.gap - EDIT) as i8;
        site_vectors::fill(
            level,
            &Site { alphabet, motif: &motif[..rows], codes: &codes, gap, limit, width },
            &mut row,
        );
        Some(row)
    }

    /// The text repeats without end. Where it is linear, `fill` lets no path use the repeats.
    fn code(&self, position: isize) -> u32 {
        let position = if self.is_backwards { -1 - position } else { position };
        let length = self.text.len() as isize;
        let index = match position {
            0.. if position < length => position,
            ..0 if position >= -length => position + length,
            _ => position.rem_euclid(length),
        };
        self.text[index as usize].code(self.search.alphabet)
    }
}
