//! The row between two strips.

use std::ops::Range;

use super::Strip;
use super::layout::Layout;
use crate::recurrence::{Edge, Form, local_zero};
use crate::scoring::Number;
use crate::simd::Lane;
use crate::{Result, memory};

/// Some columns of a row, with the margins that a sweep reads and writes past them.
pub struct Window<T> {
    /// The column at index 0.
    start: isize,
    pub scores: Vec<T>,
    pub gaps: Vec<T>,
}

impl<T: Lane> Window<T> {
    /// Room for sweeping `steps`.
    pub fn new(steps: Range<usize>, lanes: usize) -> Result<Self> {
        let scores = memory::filled(T::UNREACHABLE, steps.len() + 2 * lanes)?;
        let gaps = memory::filled(T::UNREACHABLE, scores.len())?;
        let mut window = Self { start: 0, scores, gaps };
        window.move_to(steps.start, lanes);
        Ok(window)
    }

    /// Renames the columns, for a sweep that starts at another step.
    pub fn move_to(&mut self, first_step: usize, lanes: usize) {
        self.start = first_step as isize - lanes as isize;
    }

    #[inline(always)]
    pub fn index(&self, column: usize) -> usize {
        (column as isize - self.start) as usize
    }

    pub fn indices(&self, columns: Range<usize>) -> Range<usize> {
        self.index(columns.start)..self.index(columns.end)
    }

    fn set(&mut self, column: usize, edge: Edge<T>) {
        let index = self.index(column);
        (self.scores[index], self.gaps[index]) = (edge.score, edge.gap);
    }

    fn fill(&mut self, columns: Range<usize>, edge: Edge<T>) {
        let indices = self.indices(columns);
        self.scores[indices.clone()].fill(edge.score);
        self.gaps[indices].fill(edge.gap);
    }
}

/// A row of the table, valid from column `start` to column `last`.
pub struct Row<T: Lane> {
    pub window: Window<T>,
    start: usize,
    last: usize,
    /// The score at column `start`, from which differences count.
    origin: T::Number,
}

impl<T: Lane> Row<T> {
    /// Row 0.
    pub fn top_border(layout: &Layout<T>) -> Result<Self> {
        let shape = &layout.problem.shape;
        let mut window = Window::new(1..shape.columns + layout.lanes, layout.lanes)?;
        let last = shape.band.high.max(0) as usize;
        match layout.form {
            Form::Global => {
                for (j, score) in (0..=last).zip(layout.problem.top_border()) {
                    window.set(j, layout.border_edge(T::from_number(score)));
                }
            }
            Form::Local => window.fill(0..last + 1, layout.border_edge(local_zero())),
            _ => {
                let edge = |j| {
                    layout.border_edge(layout.gaps.border_difference(j, shape.free.target_start))
                };
                window.fill(1..last + 1, edge(2));
                window.set(1, edge(1));
            }
        }
        Ok(Self { window, start: 0, last, origin: T::Number::ZERO })
    }

    /// Makes this the row above `strip`.
    pub fn enter(&mut self, layout: &Layout<T>, strip: &Strip) {
        if strip.last > self.last {
            let unreachable = Edge { score: T::UNREACHABLE, gap: T::UNREACHABLE };
            self.window.fill(self.last + 1..strip.last + 1, unreachable);
        }
        if strip.first == 1 {
            self.window.set(0, layout.border_edge(layout.left_of(strip, strip.top)));
        }
    }

    /// Makes this the last row of `strip`, which has been swept.
    pub fn leave(&mut self, layout: &Layout<T>, strip: &Strip) {
        (self.start, self.last) = (strip.first - 1, strip.last);
        if layout.form.is_difference() {
            let [first, others] = [1, 2]
                .map(|row| layout.decode(T::Number::ZERO, layout.left_of(strip, strip.top + row)));
            self.origin = self.origin + first + others.times(strip.height - 1);
        } else {
            self.window.set(self.start, layout.border_edge(layout.left_of(strip, strip.bottom())));
        }
    }

    pub fn score_at(&self, layout: &Layout<T>, column: usize) -> T::Number {
        if !layout.form.is_difference() {
            return self.window.scores[self.window.index(column)].to_number();
        }
        let differences = &self.window.scores[self.window.indices(self.start + 1..column + 1)];
        let sum = differences.iter().fold(self.origin, |sum, held| sum + held.to_number());
        sum - layout.problem.scheme.gap_extend.times(differences.len())
    }

    /// Each column after `start`, with its score.
    pub fn scores<'a>(
        &'a self,
        layout: &'a Layout<T>,
    ) -> impl Iterator<Item = (usize, T::Number)> + 'a {
        let columns = self.start + 1..self.last + 1;
        let held = &self.window.scores[self.window.indices(columns.clone())];
        columns.zip(held.iter().scan(self.origin, |score, &held| {
            *score = layout.decode(*score, held);
            Some(*score)
        }))
    }
}
