//! Substitution scores for the steps of a strip.

use std::ops::Range;

use super::layout::Layout;
use super::profile::StripProfile;
use super::sweep::Scores;
use super::{ROWS_PER_LANE, SPAN_STEPS, Strip, entry_of_row, spread_letters};
use crate::error::Result;
use crate::model::{Substitution, Table};
use crate::runtime::memory::{self, Aligned};
use crate::runtime::simd::{Lane, MAX_LANES};

pub struct ScoreFeed<T: Lane> {
    /// The match and the mismatch, if the strip last begun has no other scores.
    equality: Option<(T::Number, T::Number)>,
    /// The strip's query letters, under match and mismatch.
    letters: Aligned<T>,
    /// A span's scores, under a table or where a cell is forbidden.
    tabulated: Aligned<T>,
    /// Present where the table is of bytes, and there are vectors to move them with.
    profile: Option<StripProfile>,
    /// The step and the entry of each forbidden cell of the strip, in order.
    forbidden: Vec<(usize, usize)>,
}

impl<T: Lane> ScoreFeed<T> {
    pub fn new(layout: &Layout<T>) -> Result<Self> {
        let (has_table, profile) = match &layout.problem.scheme.substitution {
            Substitution::Equality { .. } => (false, None),
            Substitution::Table(table) => (true, StripProfile::new(layout, table)?),
        };
        let letters = if layout.target.is_empty() { 0 } else { layout.height() };
        let is_tabulated = has_table || !layout.problem.forbidden.is_empty();
        Ok(Self {
            equality: None,
            letters: Aligned::filled(T::default(), letters)?,
            tabulated: Aligned::filled(
                T::default(),
                usize::from(is_tabulated) * SPAN_STEPS * layout.height(),
            )?,
            profile,
            forbidden: memory::with_capacity(layout.problem.forbidden.len())?,
        })
    }

    pub fn begin(&mut self, layout: &Layout<T>, strip: &Strip) {
        let query = layout.problem.query.slice(strip.top..strip.bottom());
        self.equality = match layout.problem.scheme.substitution {
            Substitution::Equality { same, different } => Some((same, different)),
            _ if layout.target.is_empty() => None,
            // Any lane tells the codes apart that fit a byte.
            table => table.as_equality(|| {
                let highest = query
                    .highest()
                    .max(layout.problem.target.slice(strip.first - 1..strip.last).highest());
                if highest < i8::MAX as u32 { highest } else { u32::MAX }
            }),
        };
        if let (None, Some(profile)) = (self.equality, &mut self.profile) {
            profile.begin(query);
        } else if self.equality.is_some() {
            // Rows below the table get a letter that is unlikely to match anything.
            spread_letters(
                query,
                layout.lanes,
                &mut self.letters,
                T::from_code(u32::MAX - 1),
                T::from_code,
            );
        }
        let cells = layout.problem.forbidden;
        let [first, end] =
            [strip.top, strip.bottom()].map(|row| cells.partition_point(|&(i, _)| i <= row));
        self.forbidden.clear();
        self.forbidden.extend(cells[first..end].iter().map(|&(i, j)| {
            let row = i - strip.top - 1;
            (j + row / ROWS_PER_LANE, entry_of_row(row, layout.lanes))
        }));
        self.forbidden.sort_unstable();
    }

    /// How many steps' scores it can give at once, in the strip last begun.
    pub fn most_steps(&self) -> usize {
        let is_tabulated = self.equality.is_none() || !self.forbidden.is_empty();
        if is_tabulated { SPAN_STEPS } else { usize::MAX / 2 }
    }

    /// The scores of no more than that many steps.
    pub fn scores<'a>(
        &'a mut self,
        layout: &'a Layout<T>,
        strip: &Strip,
        steps: Range<usize>,
    ) -> Scores<'a, T> {
        let (scheme, height) = (layout.problem.scheme, layout.height());
        let bias = layout.form.bias(scheme);
        let [first, end] = [steps.start, steps.end]
            .map(|at| self.forbidden.partition_point(|&(step, _)| step < at));
        let equality =
            self.equality.map(|(same, different)| Substitution::Equality { same, different });
        match (equality.unwrap_or(scheme.substitution), &mut self.profile) {
            (Substitution::Equality { same, different }, _) => {
                let [same, different] = [same, different].map(|score| T::from_number(score + bias));
                let (query, target) = (&*self.letters, &layout.target[steps.start + 1..]);
                if first == end {
                    return Scores::Equality { query, target, same, different };
                }
                for (step, out) in
                    self.tabulated.chunks_exact_mut(height).take(steps.len()).enumerate()
                {
                    for (out, query) in
                        out.chunks_exact_mut(layout.lanes).zip(query.chunks_exact(layout.lanes))
                    {
                        for ((score, a), b) in out.iter_mut().zip(query).zip(&target[step..]) {
                            *score = if a == b { same } else { different };
                        }
                    }
                }
            }
            (Substitution::Table(table), Some(profile)) => {
                profile.write_scores(layout, table, steps.clone(), &mut self.tabulated)
            }
            (Substitution::Table(table), None) => {
                look_up(layout, table, strip, steps.clone(), &mut self.tabulated)
            }
        }
        for &(step, entry) in &self.forbidden[first..end] {
            self.tabulated[(step - steps.start) * height + entry] = T::UNREACHABLE;
        }
        Scores::Tabulated(&self.tabulated)
    }
}

/// Writes the scores of `steps` one at a time.
fn look_up<T: Lane>(
    layout: &Layout<T>,
    table: &Table<T::Number>,
    strip: &Strip,
    steps: Range<usize>,
    out: &mut [T],
) {
    let (problem, height) = (&layout.problem, layout.height());
    let (bias, out) = (layout.form.bias(problem.scheme), &mut out[..steps.len() * height]);
    if strip.height < height || steps.start < layout.lanes || steps.end > problem.shape.columns {
        out.fill(T::UNREACHABLE);
    }
    let letters = steps.start.saturating_sub(layout.lanes)..problem.shape.columns.min(steps.end);
    let mut target = [0; SPAN_STEPS + MAX_LANES];
    problem.target.slice(letters.clone()).map_into(&mut target, |code| code);
    for row in 0..strip.height {
        let (scores, depth) = (table.row(problem.query.at(strip.top + row)), row / ROWS_PER_LANE);
        let own = steps.start.max(depth + 1)..steps.end.min(problem.shape.columns + depth + 1);
        if !own.is_empty() {
            let slots = out[(own.start - steps.start) * height + entry_of_row(row, layout.lanes)..]
                .chunks_mut(height);
            for (slot, &code) in
                slots.zip(&target[own.start - depth - 1 - letters.start..][..own.len()])
            {
                slot[0] = T::from_number(scores[code as usize] + bias);
            }
        }
    }
}
