//! One front after another, until none can give a better path.

use std::ops::Range;

use super::ring::{MARGIN, NO_PLACES, Ring, union};
use super::slide::{LongRuns, slide};
use super::termini::Finish;
use super::{CELLS_PER_FRONT, History, Wavefront};
use crate::bounds::seeds::Seeds;
use crate::error::Result;
use crate::model::{DELETION, END, INSERTION, Mode, START, Terminus};
use crate::runtime::Progress;
use crate::runtime::simd::{I32s, Isa, Level, Scalar, Vector, dispatch};

/// The heuristic pass drops diagonals that are this many letters behind the best, down to so few.
const LAG: usize = 100;
const KEPT_DIAGONALS: usize = 16;
/// The same for a plan with small blocks.
const SMALL_LAG: usize = 12;
const FEW_KEPT_DIAGONALS: usize = 3;
/// Sliding along this many letters takes as long as a cell.
const LETTERS_PER_CELL: usize = 32;

/// Which diagonals are dropped from the edges of a front.
#[derive(Clone, Copy)]
pub enum Pruning<'a> {
    /// Those far behind the best, which may lose the best path.
    Lagging,
    /// Those from which no path ends within the most loss.
    OverLoss(Option<&'a Seeds>),
}

#[derive(Clone, Copy)]
pub struct FrontSearch<'a> {
    pub pair: &'a Wavefront<'a>,
    pub pruning: Pruning<'a>,
    pub most_loss: usize,
    /// The work allowed, in cells.
    pub most_cells: usize,
    /// The memory allowed for the fronts and their history, in cells.
    pub room: usize,
}

pub struct Searched {
    /// The best end within the most loss.
    pub best: Option<Finish>,
    /// Whether no lagging diagonal was dropped, so that no path loses less and the history is whole.
    pub is_exact: bool,
}

impl FrontSearch<'_> {
    /// `None` if the cells run out, or the loss looks as if it will.
    pub fn run(
        self,
        history: Option<&mut History>,
        progress: &Progress,
    ) -> Result<Option<Searched>> {
        fn in_vectors<I: Isa>(
            isa: I,
            pass: FrontSearch,
            history: Option<&mut History>,
            progress: &Progress,
        ) -> Result<Option<Searched>> {
            pass.in_kinds::<I32s<I>>(isa.token(), history, progress)
        }
        match self.pair.plan.level {
            Level::Scalar => self.in_kinds::<Scalar<i32>>((), history, progress),
            level => dispatch!(level, in_vectors(self, history, progress)),
        }
    }

    fn in_kinds<V: Vector<Lane = i32>>(
        self,
        token: V::Token,
        history: Option<&mut History>,
        progress: &Progress,
    ) -> Result<Option<Searched>> {
        macro_rules! spread {
            ($kinds:literal) => {
                V::enter(
                    token,
                    #[inline(always)]
                    || self.spread::<V, $kinds>(token, history, progress),
                )
            };
        }
        match self.pair.lags.kinds {
            0 => spread!(0),
            2 => spread!(2),
            _ => spread!(4),
        }
    }

    #[inline(always)]
    fn spread<V: Vector<Lane = i32>, const KINDS: usize>(
        self,
        token: V::Token,
        mut history: Option<&mut History>,
        progress: &Progress,
    ) -> Result<Option<Searched>> {
        let pair = self.pair;
        let (Wavefront { query, target, losses, .. }, shape) = (*pair, pair.problem.shape);
        let band = pair.band_within(self.most_loss);
        let mut best = (shape.mode == Mode::LOCAL)
            .then(|| pair.empty_finish())
            .filter(|empty| empty.total <= self.most_loss);
        if band.width() == 0 {
            return Ok(Some(Searched { best, is_exact: true }));
        }
        let (origin, width) = (MARGIN as isize - band.low, band.width() + 2 * MARGIN);
        let Some(room) = self
            .room
            .min(self.most_cells.saturating_mul(16))
            .checked_sub(Ring::cells(&pair.lags, width))
        else {
            return Ok(None);
        };
        let (most_cells, mut ring) = (self.most_cells.min(room), Ring::new(pair.lags, width)?);
        let (in_band, diagonal) =
            (MARGIN..MARGIN + band.width(), |place: usize| place as isize - origin);
        let last_place = origin + shape.last_diagonal();
        let cell = |place: usize, column: i32| {
            [
                ((column as isize - diagonal(place)) as usize).min(shape.rows),
                shape.columns.min(column as usize),
            ]
        };
        // Progress counts the letters that are not free to skip.
        let weights = match losses.credited_side() {
            _ if losses.overhangs[START] == [None; 2] => [1, 1],
            INSERTION => [2, 0],
            _ => [0, 2],
        };
        let letters = |[i, j]: [usize; 2]| weights[0] * i + weights[1] * j;
        let (lag, fewest) = if pair.plan.has_small_blocks() {
            (SMALL_LAG, FEW_KEPT_DIAGONALS)
        } else {
            (LAG, KEPT_DIAGONALS)
        };
        let surplus = [INSERTION, DELETION].map(|side| {
            let overhang = losses.overhangs[END][side].map_or(i64::MAX, |gap| gap.extend);
            overhang.min(losses.gaps[1][side].extend) as usize
        });
        let (has_other_ends, seeded) = (losses.overhangs[END] != [None; 2], losses.credited_side());
        let (spare_loss, all_letters) = (self.spare_loss(), letters([shape.rows, shape.columns]));
        let mut has_other_starts = true;

        let (mut places, mut runs, mut cells, mut is_exact) =
            (NO_PLACES, LongRuns::default(), 0, true);
        let mut most_loss = self.most_loss;
        for loss in 0.. {
            let furthest = runs.furthest;
            // Whether to drop a cell, from which a path goes on with this loss.
            let is_behind = |at: [usize; 2]| letters(at) + lag < furthest;
            let is_hopeless = |seeds: Option<&Seeds>, at: [usize; 2]| {
                seeds.is_some_and(|seeds| {
                    seeds.loss_after(at[seeded]) > (most_loss - loss) as i64 * losses.unit
                })
            };
            if !places.is_empty() {
                ring.advance::<V, KINDS>(
                    token,
                    places.clone(),
                    #[inline(always)]
                    |front, place, changed| {
                        runs.add(slide(query, target, front, diagonal(place), changed, weights))
                    },
                );
                if shape.is_banded() {
                    ring.block(in_band.start - 1);
                    ring.block(in_band.end);
                }
            }
            let front = ring.newest_line();
            if has_other_starts {
                pair.for_new_starts(loss, band, |diagonals, (slope, offset)| {
                    let starts =
                        (diagonals.start + origin) as usize..(diagonals.end + origin) as usize;
                    let column = |place: usize| (slope * diagonal(place) + offset) as i32;
                    let first = cell(starts.start, column(starts.start));
                    let last = cell(starts.end - 1, column(starts.end - 1));
                    let furthest_start = [first[0].max(last[0]), first[1].max(last[1])];
                    match self.pruning {
                        Pruning::Lagging if is_behind(furthest_start) => return is_exact = false,
                        Pruning::OverLoss(seeds) if is_hopeless(seeds, furthest_start) => return,
                        _ => {}
                    }
                    for (word, columns) in
                        starts.clone().step_by(64).zip(front[starts.clone()].chunks_mut(64))
                    {
                        let mut changed = 0;
                        for (x, held) in columns.iter_mut().enumerate() {
                            changed |= u64::from(column(word + x) > *held) << x;
                            *held = column(word + x).max(*held);
                        }
                        runs.add(slide(query, target, columns, diagonal(word), changed, weights));
                    }
                    (places, cells) = (union(&places, &starts), cells + starts.len());
                });
                has_other_starts = losses.overhangs[START] != [None; 2];
            }

            if has_other_ends {
                let reached = front.get(places.clone()).unwrap_or_default();
                if pair.may_finish(reached, diagonal(places.start), most_loss - loss) {
                    let finishes = places
                        .clone()
                        .filter_map(|place| pair.finish_from(diagonal(place), front[place], loss));
                    best = finishes.chain(best).min().filter(|best| best.total <= most_loss);
                }
            } else if in_band.contains(&(last_place as usize))
                && front[last_place as usize] >= shape.columns as i32
            {
                best = Some(Finish { total: loss, j: shape.columns, i: shape.rows, loss });
            }
            match self.pruning {
                Pruning::Lagging => trim(&mut places, front, |place, column, width| {
                    let lags = width > fewest && letters(cell(place, column)) + lag < runs.furthest;
                    is_exact &= !lags;
                    lags
                }),
                Pruning::OverLoss(seeds) => trim(&mut places, front, |place, column, _| {
                    let offset = place as isize - last_place;
                    surplus[usize::from(offset < 0)] * offset.unsigned_abs() > most_loss - loss
                        || is_hopeless(seeds, cell(place, column))
                }),
            }
            if let Some(history) = history.as_mut().filter(|_| is_exact) {
                history
                    .push(diagonal(places.start), front.get(places.clone()).unwrap_or_default())?;
            }
            most_loss = best.map_or(most_loss, |best| best.total);
            // A heuristic path that has come to a border is about as good as this pass will find.
            let is_good =
                |best: Finish| !is_exact && (best.i == shape.rows || best.j == shape.columns);
            if loss == most_loss || best.is_some_and(is_good) {
                break;
            }

            places = ring.turn::<KINDS>(places);
            places = places.start.max(in_band.start)..places.end.min(in_band.end);
            if places.is_empty() {
                places = NO_PLACES;
            }
            // In a repeat, many diagonals run far.
            let matched = std::mem::take(&mut runs.letters);
            cells += places.len() + CELLS_PER_FRONT + matched / LETTERS_PER_CELL;
            let is_over_share = loss > spare_loss
                && (loss - spare_loss).saturating_mul(all_letters)
                    > pair.most_loss.saturating_mul(runs.furthest);
            if cells > most_cells || is_over_share {
                return Ok(None);
            }
            progress.tick(16 * places.len() + matched)?;
        }
        Ok(Some(Searched { best, is_exact }))
    }

    /// The loss that a heuristic pass may spend beyond its share of the most loss for the way so far.
    fn spare_loss(&self) -> usize {
        let pair = self.pair;
        if !matches!(self.pruning, Pruning::Lagging) || pair.is_forced() {
            return usize::MAX;
        }
        // Ragged ends lose much before anything has aligned.
        let is_ragged =
            pair.problem.shape.mode.start != Terminus::CORNER || pair.problem.scheme.has_end_gaps();
        pair.most_loss / if is_ragged { 4 } else { 16 } + 2 * pair.depth
    }
}

/// Drops from both ends the places that are not reached, or for which `is_dropped` holds, given the
/// place, its column and how many are left.
#[inline(always)]
fn trim(
    places: &mut Range<usize>,
    front: &[i32],
    mut is_dropped: impl FnMut(usize, i32, usize) -> bool,
) {
    let Range { mut start, mut end } = *places;
    while start < end && (front[start] < 0 || is_dropped(start, front[start], end - start)) {
        start += 1;
    }
    while start < end && (front[end - 1] < 0 || is_dropped(end - 1, front[end - 1], end - start)) {
        end -= 1;
    }
    *places = if start < end { start..end } else { NO_PLACES };
}
