//! Near-identical global pairs, in time that grows with the square of their differences and
//! hardly with their length (Marco-Sola and others 2021).
//!
//! Scores become costs with a free match. Costs never fall along a diagonal, so the *front* of a
//! cost, the furthest column on each diagonal that costs no more, tells about every cell whether it
//! does. That is all that the tie rule asks.

use crate::problem::Problem;
use crate::scoring::Substitution;
use crate::{Codes, Kernel, Operation, Options, Path, Result, Watch, memory};

/// One step may cost this much, since as many fronts are kept at full width.
const DEAREST_STEP: i64 = 64;
/// Keeps the traceback of a long pair as small as the strips would.
const MOST_BYTES: usize = 32 << 20;
const NOWHERE: i32 = i32::MIN / 2;

pub struct Wavefront<'a> {
    query: &'a [u8],
    target: &'a [u8],
    same: i64,
    /// Twice the score that one unit of cost stands for.
    unit: i64,
    mismatch: usize,
    open: usize,
    extend: usize,
    /// The cells worth trying before the strips would have been quicker.
    budget: usize,
    /// The cells that may be kept for a traceback.
    room: usize,
    is_forced: bool,
}

/// The front of every cost up to the best.
#[derive(Default)]
struct History {
    columns: Vec<i32>,
    /// For each cost: its lowest diagonal, and where its columns lie.
    fronts: Vec<(isize, std::ops::Range<usize>)>,
}

impl History {
    fn costs_at_most(&self, cost: usize, i: usize, j: usize) -> bool {
        let (low, range) = &self.fronts[cost];
        let front = self.columns[range.clone()].get((j as isize - i as isize - low) as usize);
        front.is_some_and(|&furthest| furthest >= j as i32)
    }
}

impl<'a> Wavefront<'a> {
    /// `None` where the method does not apply.
    pub fn new(problem: &Problem<'a, i64>, options: &Options) -> Option<Self> {
        let (Codes::Narrow(query), Codes::Narrow(target), scheme) =
            (problem.query, problem.target, problem.scheme)
        else {
            return None;
        };
        let Substitution::Equality { same, different } = scheme.substitution else { return None };
        let is_forced = options.forced.kernel == Some(Kernel::Wavefront);
        if !options.is_plain_global() || (options.forced.kernel.is_some() && !is_forced) {
            return None;
        }
        let costs = [2 * (same - different), 2 * scheme.gap_open, 2 * scheme.gap_extend + same];
        if costs[0] <= 0 || costs[2] <= 0 {
            return None;
        }
        let unit = costs.into_iter().fold(0, greatest_common_divisor);
        let [mismatch, open, extend] = costs.map(|cost| cost / unit);
        if mismatch.max(open + extend) > DEAREST_STEP {
            return None;
        }
        let [mismatch, open, extend] = [mismatch, open, extend].map(|cost| cost as usize);
        let (rows, columns) = (query.len(), target.len());
        let per_row = (4 + columns / 32).min(if scheme.is_unit_cost() { 10 } else { 20 });
        let budget =
            if is_forced { (rows + columns + 2).pow(2).saturating_mul(64) } else { rows * per_row };
        let room = MOST_BYTES.min(options.max_memory) / size_of::<i32>();
        Some(Self { query, target, same, unit, mismatch, open, extend, budget, room, is_forced })
    }

    /// The best score, unless it is too costly to find this way.
    pub fn score(&self, watch: &Watch) -> Result<Option<i64>> {
        Ok(self.spread(None, watch)?.map(|cost| self.score_of(cost)))
    }

    /// The best score, its path and the bytes kept, unless they are too costly to find this way.
    pub fn align(&self, watch: &Watch) -> Result<Option<(i64, Path, usize)>> {
        let mut history = History::default();
        let Some(cost) = self.spread(Some(&mut history), watch)? else { return Ok(None) };
        let bytes = size_of_val(&history.columns[..]);
        Ok(Some((self.score_of(cost), self.walk_back(&history, cost), bytes)))
    }

    fn score_of(&self, cost: usize) -> i64 {
        (self.same * (self.query.len() + self.target.len()) as i64 - self.unit * cost as i64) / 2
    }

    /// Computes front after front, and gives the cost of the first that reaches the last cell.
    fn spread(&self, mut history: Option<&mut History>, watch: &Watch) -> Result<Option<usize>> {
        let (rows, columns) = (self.query.len(), self.target.len());
        let room = if history.is_some() { self.room } else { usize::MAX };
        let (budget, limit) = (self.budget.min(room), self.budget.saturating_mul(2).min(room));
        // Reaching diagonal `k` takes `extend * k * k` cells.
        let reach = (limit / self.extend).isqrt().min(rows.max(columns));
        if rows.abs_diff(columns) > reach {
            return Ok(None);
        }
        let width = 2 * reach + 3;
        let new_front = || memory::filled(NOWHERE, width);
        let ring = |length: usize| (0..length).map(|_| new_front()).collect::<Result<Vec<_>>>();
        let mut best = ring(self.mismatch.max(self.open + self.extend))?;
        let (mut inserted, mut deleted) = (ring(self.extend)?, ring(self.extend)?);
        let (mut next, mut next_inserted, mut next_deleted) =
            (new_front()?, new_front()?, new_front()?);

        let (centre, mut cells) = (reach + 1, 0);
        for cost in 0usize.. {
            let spread = cost.saturating_sub(self.open) / self.extend;
            let (below, above) = (spread.min(rows), spread.min(columns));
            let count = below + above + 1;
            cells += count + 8;
            if cells > limit || below.max(above) > reach {
                break;
            }
            let (first, low) = (centre - below, -(below as isize));
            let front = &mut next[first..][..count];
            if cost == 0 {
                front[0] = 0;
            } else {
                let ago = |steps: usize| &best[(cost + best.len() - steps) % best.len()];
                let (held, paired) =
                    (&ago(1)[first..][..count], &ago(self.mismatch)[first..][..count]);
                let (opened, slot) = (ago(self.open + self.extend), cost % self.extend);
                let insertions = &mut next_inserted[first..][..count];
                let deletions = &mut next_deleted[first..][..count];
                step_in_gap(insertions, &opened[first + 1..], &inserted[slot][first + 1..], 0);
                step_in_gap(deletions, &opened[first - 1..], &deleted[slot][first - 1..], 1);
                for x in 0..count {
                    front[x] = held[x].max(paired[x] + 1).max(insertions[x].max(deletions[x]));
                }
                std::mem::swap(&mut inserted[slot], &mut next_inserted);
                std::mem::swap(&mut deleted[slot], &mut next_deleted);
            }
            let progress = self.slide(front, low);
            if let Some(History { columns, fronts }) = &mut history {
                memory::grow(columns, count)?;
                fronts.push((low, columns.len()..columns.len() + count));
                columns.extend_from_slice(front);
            }
            if next[centre + columns - rows] == columns as i32 {
                return Ok(Some(cost));
            }
            // If the rest is like the start, the cells needed grow with the square of the length.
            let foreseen = cells as f64 * ((rows + columns) as f64 / (progress + 1) as f64).powi(2);
            if !self.is_forced && cells > budget / 32 + 64 && foreseen > 1.25 * budget as f64 {
                break;
            }
            let slot = cost % best.len();
            std::mem::swap(&mut best[slot], &mut next);
            watch.tick(16 * count)?;
        }
        Ok(None)
    }

    /// Moves a front into the table and along all matches. Gives the greatest `i + j` reached.
    fn slide(&self, front: &mut [i32], low: isize) -> usize {
        let (query, target, mut progress) = (self.query, self.target, 0);
        for (diagonal, column) in (low..).zip(front) {
            let j =
                (*column as usize).min(target.len()).min(query.len().wrapping_add_signed(diagonal));
            let i = j.wrapping_add_signed(-diagonal);
            let length = common_prefix(&query[i..], &target[j..]);
            *column = (j + length) as i32;
            progress = progress.max(i + j + 2 * length);
        }
        progress
    }

    fn walk_back(&self, history: &History, mut cost: usize) -> Path {
        let (mut i, mut j, mut path) = (self.query.len(), self.target.len(), Path::default());
        loop {
            let length = common_suffix(&self.query[..i], &self.target[..j]);
            path.push(Operation::Match, length);
            (i, j) = (i - length, j - length);
            if i == 0 || j == 0 {
                break;
            }
            if cost >= self.mismatch && history.costs_at_most(cost - self.mismatch, i - 1, j - 1) {
                path.push(Operation::Mismatch, 1);
                (i, j, cost) = (i - 1, j - 1, cost - self.mismatch);
                continue;
            }
            let before_gap = |length: usize| cost - self.open - length * self.extend;
            let longest = (cost - self.open) / self.extend;
            let insertion =
                (1..=longest.min(i)).find(|&k| history.costs_at_most(before_gap(k), i - k, j));
            let deletion =
                || (1..=longest.min(j)).find(|&k| history.costs_at_most(before_gap(k), i, j - k));
            let length = insertion.or_else(deletion).expect("some step leads to every cell");
            if insertion.is_some() {
                path.push(Operation::Insertion, length);
                i -= length;
            } else {
                path.push(Operation::Deletion, length);
                j -= length;
            }
            cost = before_gap(length);
        }
        path.push(Operation::Insertion, i);
        path.push(Operation::Deletion, j);
        path.runs.reverse();
        path
    }
}

#[inline(always)]
fn step_in_gap(out: &mut [i32], opened: &[i32], extended: &[i32], columns_gained: i32) {
    for ((slot, &opened), &extended) in out.iter_mut().zip(opened).zip(extended) {
        *slot = opened.max(extended) + columns_gained;
    }
}

#[inline(always)]
fn common_prefix(a: &[u8], b: &[u8]) -> usize {
    let mut length = 0;
    while let (Some(x), Some(y)) = (a[length..].first_chunk(), b[length..].first_chunk()) {
        let differences = u64::from_le_bytes(*x) ^ u64::from_le_bytes(*y);
        if differences != 0 {
            return length + differences.trailing_zeros() as usize / 8;
        }
        length += 8;
    }
    length + a[length..].iter().zip(&b[length..]).take_while(|(x, y)| x == y).count()
}

fn common_suffix(a: &[u8], b: &[u8]) -> usize {
    let words = a.as_rchunks::<8>().1.iter().rev().zip(b.as_rchunks::<8>().1.iter().rev());
    let length = 8 * words.take_while(|(x, y)| x == y).count();
    let letters = a.iter().rev().skip(length).zip(b.iter().rev().skip(length));
    length + letters.take_while(|(x, y)| x == y).count()
}

fn greatest_common_divisor(a: i64, b: i64) -> i64 {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}
