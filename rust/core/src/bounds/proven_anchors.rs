//! Exact matches that every optimal path must take. They cut a pair into parts that can be solved
//! apart, so similar sequences take time in proportion to their length.
//!
//! A chain of unique k-mers gives one good path. Any path that misses one of them leaves that path
//! somewhere before it and comes back somewhere after, and spoils every unique k-mer on the way. If
//! that loses more than the good path does there, wherever it leaves and returns, it is not optimal.

use super::anchors::longest_rising;
use super::kmers::rare_length;
use super::pigeonhole::Pigeonhole;
use super::potential::{Errors, Potential};
use crate::error::Result;
use crate::model::{
    DELETION, END, INSERTION, Mode, Problem, START, Scheme, Shape, Substitution, Terminus,
};
use crate::runtime::{Progress, memory};

/// Chance puts a k-mer elsewhere once in this many times.
const RARITY: usize = 32;
/// A hit is chained only if one beside it lies within this many diagonals.
const DRIFT: usize = 16;

/// A cell, as the letters of each side that lie before it.
pub type Cell = [usize; 2];

/// The table from `start` to `end`, and the matches that every optimal path takes next.
pub struct Part {
    pub start: Cell,
    pub end: Cell,
    /// Some path through the part has this score.
    pub least: i64,
    pub matches: usize,
    pub score_of_matches: i64,
}

#[derive(Clone, Copy)]
enum Places {
    None,
    /// In the long sequence.
    One(usize),
    /// Also stands for a k-mer that is not priced.
    Many,
}

/// The good path up to a k-mer of the chain, from the one before. The last link has no k-mer.
struct Link {
    start: Cell,
    end: Cell,
    score: i64,
    loss: i64,
    /// The k-mers within it that have no place.
    absent: i64,
    score_of_kmer: i64,
}

impl Link {
    /// A greater loss suggests that one gap is too few.
    fn plausible_loss(&self, price: i64) -> i64 {
        2 * price * (1 + self.absent)
    }
}

/// The k-mers of the shorter side.
struct Kmers {
    side: usize,
    length: usize,
    /// From the start of one to that of the next.
    period: usize,
    places: Vec<Places>,
}

/// The parts in order. There are none if nothing is proven.
/// `best_between(start, end, least)` is the score of a path between two cells, no worse than `least`.
pub fn parts(
    problem: &Problem<i64>,
    mut best_between: impl FnMut(Cell, Cell, i64) -> Result<i64>,
    progress: &Progress,
) -> Result<Vec<Part>> {
    let side = if problem.shape.rows > problem.shape.columns { DELETION } else { INSERTION };
    // Letters in an end gap lose no less than if that end were free.
    let (scheme, mode) =
        (Scheme { end_gaps: [[None; 2]; 2], ..*problem.scheme }, problem.shape.mode);
    let [start, end] = [START, END].map(|which| {
        let [query, target] = [0, 1].map(|side| {
            mode.terminus(which).frees(side) || problem.scheme.end_gaps[which][side].is_some()
        });
        if mode.terminus(which).is_anywhere() {
            Terminus::Anywhere
        } else {
            Terminus::Border { query, target }
        }
    });
    let shape = Shape { mode: Mode { start, end }, ..problem.shape };
    let potential = Potential::new(&Problem { scheme: &scheme, shape, ..*problem }, side, 0)?;
    let Some(errors) = &potential.errors else { return Ok(Vec::new()) };
    let Some(kmers) = Kmers::locate(problem, &potential, errors, progress)? else {
        return Ok(Vec::new());
    };
    let (mut links, (price, _)) =
        (kmers.links(problem, &potential)?, errors.seed_price(kmers.length));
    let Some([_, inner @ .., _]) = links.get_mut(..) else { return Ok(Vec::new()) };
    let lead = |link: &Link| price * (1 + link.absent) - link.loss.min(link.plausible_loss(price));
    if inner.iter().map(lead).sum::<i64>() < 0 {
        return Ok(Vec::new());
    }
    for link in inner.iter_mut().filter(|link| link.loss > link.plausible_loss(price)) {
        let score = best_between(link.start, link.end, link.score)?;
        (link.score, link.loss) = (score, link.loss - 2 * (score - link.score));
    }

    let discounts = errors.end_discounts(price);
    let before = memory::collect(least_leads(links.iter(), price, discounts[START]))?;
    let after = memory::collect(least_leads(links.iter().rev(), price, discounts[END]))?;
    // A part with end gaps keeps a k-mer, so that its first row and column are not also its last.
    let (last, kept) = (links.len() - 2, usize::from(problem.scheme.has_end_gaps()));
    let is_proven = |index: usize| {
        index.min(last - index) >= kept && before[index] + price + after[last - index] > 0
    };
    let parts = kmers.cut(&links, is_proven)?;
    Ok(if parts.len() > 1 { parts } else { Vec::new() })
}

impl Kmers {
    /// `None` if their places are too many to list.
    fn locate(
        problem: &Problem<i64>,
        potential: &Potential,
        errors: &Errors,
        progress: &Progress,
    ) -> Result<Option<Self>> {
        let (side, long) = (potential.side, problem.letters(1 - potential.side));
        let length = rare_length(long, RARITY * long.len());
        let (filter, (_, spacer)) =
            (Pigeonhole::with(problem, potential, errors), errors.seed_price(length));
        let Some(hits) = filter.scan(long, length, long.len(), progress)? else { return Ok(None) };
        let period = length + spacer;
        let places = memory::filled(Places::Many, (problem.shape.length(side) + spacer) / period)?;
        let mut kmers = Self { side, length, period, places };
        filter.offsets(length).for_each(|offset| kmers.places[offset / period] = Places::None);
        for hit in hits {
            let offset = hit.offset as usize;
            let at = offset.wrapping_add_signed(hit.diagonal);
            let ([i, j], known) = (kmers.cell(offset, at), &mut kmers.places[offset / period]);
            if problem.shape.band.contains(i, j) {
                *known = if matches!(known, Places::None) { Places::One(at) } else { Places::Many };
            }
        }
        Ok(Some(kmers))
    }

    fn cell(&self, own: usize, other: usize) -> Cell {
        if self.side == INSERTION { [own, other] } else { [other, own] }
    }

    /// A good path through the chain. There is none if the band is in its way, or if matches lose.
    fn links(&self, problem: &Problem<i64>, potential: &Potential) -> Result<Vec<Link>> {
        let (chain, shape) = (chain(&self.places, self.length, self.period)?, &problem.shape);
        let loss = |from: Cell, to: Cell, score: i64| {
            potential.from(from[self.side]) - potential.from(to[self.side]) - 2 * score
        };
        let (mut links, mut start, mut next) = (memory::with_capacity(chain.len() + 1)?, [0, 0], 0);
        for index in (0..=chain.len()).take_while(|_| !chain.is_empty()) {
            let kmer =
                chain.get(index).map(|&(at, offset)| (self.cell(offset, at), offset / self.period));
            let (end, number) = kmer.unwrap_or(([shape.rows, shape.columns], self.places.len()));
            let score = match (index, kmer) {
                (0, _) => to_terminus(problem, START, end),
                (_, None) => to_terminus(problem, END, start),
                _ => Some(with_one_gap(problem, start, end)),
            };
            let after = end.map(|at| at + if kmer.is_some() { self.length } else { 0 });
            let score_of_kmer = diagonal(problem, end, after[0] - end[0]);
            let Some(score) = score.filter(|_| loss(end, after, score_of_kmer) == 0) else {
                return Ok(Vec::new());
            };
            let absent =
                self.places[next..number].iter().filter(|each| matches!(each, Places::None));
            let (loss, absent) = (loss(start, end, score), absent.count() as i64);
            links.push(Link { start, end, score, loss, absent, score_of_kmer });
            (start, next) = (after, number + 1);
        }
        Ok(links)
    }

    /// Cuts the table at the k-mer after each link of which `is_proven` holds.
    fn cut(&self, links: &[Link], is_proven: impl Fn(usize) -> bool) -> Result<Vec<Part>> {
        let (mut parts, mut start, mut least) = (Vec::<Part>::new(), [0, 0], 0);
        for (index, link) in links.iter().enumerate() {
            least += link.score;
            let matches = if index + 1 < links.len() { self.length } else { 0 };
            if matches > 0 && !is_proven(index) {
                least += link.score_of_kmer;
                continue;
            }
            // Nothing lies between two neighbours but perhaps the letter that keeps them apart.
            let is_neighbour = start.map(|at| at + self.period - self.length) == link.end;
            match parts.last_mut() {
                Some(last) if matches > 0 && is_neighbour && link.loss == 0 => {
                    last.matches += self.period;
                    last.score_of_matches += link.score + link.score_of_kmer;
                }
                _ => {
                    let (end, score_of_matches) = (link.end, link.score_of_kmer);
                    memory::push(&mut parts, Part { start, end, least, matches, score_of_matches })?
                }
            }
            (start, least) = (link.end.map(|at| at + self.length), 0);
        }
        Ok(parts)
    }
}

/// For the k-mer after each link: the least that a path loses more than the good one on the way
/// there, over all the places at which it may have left the good one.
fn least_leads<'a>(
    links: impl Iterator<Item = &'a Link>,
    price: i64,
    discount: i64,
) -> impl Iterator<Item = i64> {
    links.scan(None, move |lead: &mut Option<i64>, link| {
        let carried = lead.map_or(-discount, |lead| (lead + price * (1 + link.absent)).min(0));
        Some(*lead.insert(carried - link.loss))
    })
}

/// Unique k-mers that follow each other in both sequences, each as its place and its offset.
fn chain(places: &[Places], length: usize, period: usize) -> Result<Vec<(usize, usize)>> {
    let unique = places.iter().enumerate().filter_map(|(number, places)| match places {
        &Places::One(at) => Some((at, number * period)),
        _ => None,
    });
    let unique = memory::collect(unique)?;
    let is_supported = |&(index, &(at, offset)): &(usize, &(usize, usize))| {
        let beside = [index.wrapping_sub(1), index + 1].map(|other| unique.get(other));
        beside.into_iter().flatten().any(|other| (other.0 + offset).abs_diff(at + other.1) <= DRIFT)
    };
    let supported = unique.iter().enumerate().filter(is_supported).map(|(_, &hit)| hit);
    let mut chain = longest_rising(&memory::collect(supported)?)?;
    chain.dedup_by(|later, earlier| later.0 < earlier.0 + length);
    Ok(chain)
}

#[inline(always)]
fn pair(problem: &Problem<i64>, i: usize, j: usize) -> i64 {
    problem.scheme.substitution.score(problem.query.at(i), problem.target.at(j))
}

/// The score of `length` matches from a cell on.
fn diagonal(problem: &Problem<i64>, [i, j]: Cell, length: usize) -> i64 {
    match problem.scheme.substitution {
        Substitution::Equality { same, .. } => same * length as i64,
        Substitution::Table(_) => (0..length).map(|step| pair(problem, i + step, j + step)).sum(),
    }
}

/// The best score between two cells with at most one gap.
fn with_one_gap(problem: &Problem<i64>, start: Cell, end: Cell) -> i64 {
    let [rows, columns] = [0, 1].map(|side| end[side] - start[side]);
    let pairs = rows.min(columns);
    let (mut before_gap, mut best) = (0, 0);
    for step in 0..pairs {
        before_gap += pair(problem, start[0] + step, start[1] + step);
        best = before_gap.max(best + pair(problem, end[0] - pairs + step, end[1] - pairs + step));
    }
    let side = if rows > columns { INSERTION } else { DELETION };
    best - if rows == columns { 0 } else { problem.scheme.gap_cost(side, rows.abs_diff(columns)) }
}

/// The score of some way between a cell and one end of a path, unless the band is in the way.
fn to_terminus(problem: &Problem<i64>, which: usize, cell: Cell) -> Option<i64> {
    let (shape, terminus) = (&problem.shape, problem.shape.mode.terminus(which));
    let corner = if which == START { [0, 0] } else { [shape.rows, shape.columns] };
    let [rows, columns] = [0, 1].map(|side| cell[side].abs_diff(corner[side]));
    let side = if rows > columns { INSERTION } else { DELETION };
    let end_gap = problem.scheme.end_gaps[which][side].filter(|_| rows != columns);
    if !terminus.frees(side) && !shape.band.contains(corner[0], corner[1]) {
        return None;
    }
    if !terminus.frees(side) && end_gap.is_none() {
        let (start, end) = if which == START { (corner, cell) } else { (cell, corner) };
        return Some(with_one_gap(problem, start, end));
    }
    let (mut score, mut best) = (0, 0);
    for step in 0..rows.min(columns) {
        let [i, j] = cell.map(|at| if which == START { at - 1 - step } else { at + step });
        score += pair(problem, i, j);
        best = score.max(best);
    }
    let overhang = end_gap.map_or(0, |gap| gap.cost(rows.abs_diff(columns)));
    Some(if terminus.is_anywhere() { best } else { score - overhang })
}
