//! Solves some pairs on one thread, putting those of like size into the lanes of one vector.
//!
//! Global pairs first try a narrow band. The score found there proves a band that holds every
//! optimal path: usually the one just tried, and otherwise the one to try next.

use std::cmp::Reverse;
use std::ops::Range;

use super::{Batch, CELLS_PER_PAIR, Scratch};
use crate::bits::lanes as bit_lanes;
use crate::lanes::{self, Group, Queries};
use crate::problem::{End, Problem, Shape};
use crate::scoring::{Number, Substitution};
use crate::simd::MAX_LANES;
use crate::traceback::Walker;
use crate::{
    Alignment, Band, CodeBuffer, Codes, Error, Kernel, Path, Plan, Result, Scheme, Score, Watch,
    proof,
};

/// A trace beyond this would leave the cache, and the single-pair kernels keep far less.
const MOST_TRACE_BYTES: usize = 4 << 20;
/// Walks through a trace of bits read mostly the same few cache lines, so it may be larger.
const MOST_BIT_TRACE_BYTES: usize = 16 << 20;
/// A guess is made only if the whole table costs this many times as much.
const GUESS_GAIN: usize = 3;

pub enum Outcome<'a> {
    Score(Option<Score>),
    Alignment(Option<&'a Alignment>),
}

type Emit<'a> = &'a mut dyn FnMut(usize, Outcome) -> Result<()>;

/// A pair that is still to be solved.
#[derive(Clone, Copy)]
struct Ticket<'a> {
    index: usize,
    /// Reversed where the kernel must see them so.
    query: Codes<'a>,
    target: Codes<'a>,
    /// The margin of a band that is proven to do.
    margin: Option<usize>,
    least_bits: u32,
}

impl Ticket<'_> {
    /// Neighbours in this order make tables of nearly one size.
    fn sort_key(&self) -> Reverse<u64> {
        let (rows, columns) = (self.query.len(), self.target.len());
        // Eight classes to each doubling.
        let class = |length: usize| u64::from((length as f32).to_bits() >> 20);
        let classes = self.margin.map_or(0, |margin| class(margin) + 1) << 11 | class(columns);
        // The lane kernel takes no length of more than 21 bits.
        Reverse(classes << 42 | (rows as u64) << 21 | columns as u64)
    }
}

/// A way to fill the tables of the first `count` tickets together.
struct Choice {
    plan: Plan,
    shape: Shape,
    count: usize,
    /// In vector steps, for each pair.
    cost: usize,
    /// Whether the band is ours and not the user's, so that each result needs its proof.
    narrowed: bool,
}

pub struct Grouper<'a> {
    batch: &'a Batch<'a>,
    traced: bool,
    scratch: &'a mut Scratch,
    /// These two lend their buffers to one pair after another.
    walker: Walker,
    path: Path,
    watch: &'a Watch<'a>,
    /// Falls as guesses prove useless, and rises as they pay.
    faith_in_guesses: isize,
}

impl<'a> Grouper<'a> {
    pub fn new(batch: &'a Batch, traced: bool, scratch: &'a mut Scratch, watch: &'a Watch) -> Self {
        let (walker, path) = (Walker::new(0, 0), Path::default());
        Self {
            batch,
            traced,
            scratch,
            walker,
            path,
            watch,
            faith_in_guesses: 2 * MAX_LANES as isize,
        }
    }

    pub fn solve(&mut self, mut pairs: Range<usize>, emit: Emit) -> Result<()> {
        let batch = self.batch;
        let Some(scheme) = self.scheme_for_lanes() else {
            return pairs.try_for_each(|index| self.solve_singly(index, emit));
        };
        let mut tickets = Vec::with_capacity(pairs.len());
        for index in pairs {
            let (query, target) = (batch.queries.get(index), batch.targets.get(index));
            if batch.suits_lanes(query.len(), target.len()) {
                tickets.push(Ticket { index, query, target, margin: None, least_bits: 0 });
            } else {
                self.solve_singly(index, emit)?;
            }
        }
        let reversed: Vec<[CodeBuffer; 2]>;
        if self.mirrors() {
            let reverse = |pair: &Ticket| Ok([pair.query.reversed()?, pair.target.reversed()?]);
            reversed = tickets.iter().map(reverse).collect::<Result<_>>()?;
            for (ticket, [query, target]) in tickets.iter_mut().zip(&reversed) {
                (ticket.query, ticket.target) = (query.codes(), target.codes());
            }
        }

        while !tickets.is_empty() {
            tickets.sort_by_cached_key(Ticket::sort_key);
            let (mut rest, mut again) = (&tickets[..], Vec::new());
            while let Some(first) = rest.first() {
                let choice = self.choose(scheme, rest);
                match &choice {
                    Some(choice) => self.solve_together(scheme, choice, rest, &mut again, emit)?,
                    None => self.solve_singly(first.index, emit)?,
                }
                rest = &rest[choice.map_or(1, |choice| choice.count)..];
            }
            tickets = again;
        }
        Ok(())
    }

    fn mirrors(&self) -> bool {
        self.traced && self.batch.options.gaps_right
    }

    fn scheme_for_lanes(&self) -> Option<&'a Scheme<i64>> {
        let scheme = self.batch.scoring.vectorisable()?;
        let compares = matches!(scheme.substitution, Substitution::Equality { .. });
        // Mirroring moves a band by an amount that differs from pair to pair.
        (compares && !(self.mirrors() && self.batch.options.band.is_some())).then_some(scheme)
    }

    fn solve_singly(&self, index: usize, emit: Emit) -> Result<()> {
        let job = self.batch.job(self.batch.queries.get(index), self.batch.targets.get(index));
        let name_pair = |error: Error| error.in_pair(index, index);
        if self.traced {
            let found = job.align(self.watch).map_err(name_pair)?;
            self.finish(index, Outcome::Alignment(found.as_ref()), emit)
        } else {
            self.finish(index, Outcome::Score(job.score(self.watch).map_err(name_pair)?), emit)
        }
    }

    fn finish(&self, index: usize, outcome: Outcome, emit: Emit) -> Result<()> {
        emit(index, outcome)?;
        self.watch.count_pairs(1);
        self.watch.tick(CELLS_PER_PAIR)
    }

    /// The cheapest way to solve the first tickets together, unless solving them singly beats it.
    fn choose(&self, scheme: &Scheme<i64>, tickets: &[Ticket]) -> Option<Choice> {
        let options = self.batch.options;
        let is_guess = tickets[0].margin.is_none();
        let may_narrow = options.is_plain_global() && (!is_guess || self.faith_in_guesses > 0);
        let whole =
            self.choice_of_bits(scheme, tickets).or_else(|| self.choice(scheme, tickets, false));
        let narrow = may_narrow.then(|| self.choice(scheme, tickets, true)).flatten();
        if self.batch.forces_lanes() {
            return narrow.or(whole);
        }

        let singly = |count: usize| {
            let costs = tickets[..count].iter().map(|ticket| self.cost_alone(scheme, ticket));
            costs.sum::<usize>() / count
        };
        let whole = whole.filter(|whole| whole.cost < singly(whole.count));
        let narrow = narrow.filter(|narrow| {
            let otherwise = whole.as_ref().map_or_else(|| singly(narrow.count), |whole| whole.cost);
            narrow.cost * if is_guess { GUESS_GAIN } else { 1 } < otherwise
        });
        narrow.or(whole)
    }

    /// Roughly what the single-pair kernels take, in the lane kernel's vector steps.
    fn cost_alone(&self, scheme: &Scheme<i64>, ticket: &Ticket) -> usize {
        let options = self.batch.options;
        let shape = options.shape(ticket.query.len(), ticket.target.len());
        let in_bits = scheme.is_unit_cost() && !shape.local;
        let lanes = options.level.lanes(if shape.is_banded() {
            16
        } else if in_bits {
            2
        } else {
            8
        });
        2 * shape.cells() / lanes
            + (shape.rows + shape.columns) * (2 + usize::from(self.traced))
            + 200
    }

    fn choice_of_bits(&self, scheme: &Scheme<i64>, tickets: &[Ticket]) -> Option<Choice> {
        let options = self.batch.options;
        let lanes = Plan::for_lane_bits(scheme, &options.shape(1, 1), options)?.lanes();
        let tickets = &tickets[..tickets.len().min(lanes)];
        let (shape, count) = (self.covering_shape(tickets, false), tickets.len());
        let plan = Plan::for_lane_bits(scheme, &shape, options)?;
        let cells = tickets.iter().map(|ticket| ticket.query.len() * ticket.target.len()).sum();
        let pays =
            self.batch.forces_lanes() || bit_lanes::is_full_enough(cells, lanes, shape.cells());
        let fits =
            !self.traced || plan.traceback_bytes <= MOST_BIT_TRACE_BYTES.min(options.max_memory);
        let cost = shape.cells() * (2 + usize::from(self.traced)) / count;
        (pays && fits).then_some(Choice { plan, shape, count, cost, narrowed: false })
    }

    fn choice(&self, scheme: &Scheme<i64>, tickets: &[Ticket], narrowed: bool) -> Option<Choice> {
        let options = self.batch.options;
        let mut bits = if narrowed { 16 } else { tickets[0].least_bits.max(8) };
        // Wider lanes hold fewer pairs, which may then fit a smaller table.
        let (plan, shape, count) = loop {
            let count = tickets.len().min(options.level.lanes(bits).max(1));
            let shape = self.covering_shape(&tickets[..count], narrowed);
            let plan = Plan::for_lanes(scheme, &shape, self.batch.code_bits(), options, bits)?;
            if count <= plan.lanes() {
                break (plan, shape, count);
            }
            bits = plan.lane_bits;
        };
        let allowed = MOST_TRACE_BYTES.min(options.max_memory);
        if self.traced && plan.traceback_bytes > allowed {
            return None;
        }
        let steps = shape.columns * (lanes::column_height(&shape) + 4);
        let cost = steps * (1 + usize::from(self.traced)) / count;
        Some(Choice { plan, shape, count, cost, narrowed })
    }

    fn covering_shape(&self, tickets: &[Ticket], narrowed: bool) -> Shape {
        let options = self.batch.options;
        let (mut rows, mut columns, mut band) = (0, 0, Band { low: 0, high: 0 });
        for ticket in tickets {
            (rows, columns) = (rows.max(ticket.query.len()), columns.max(ticket.target.len()));
            if narrowed {
                let shape = options.shape(ticket.query.len(), ticket.target.len());
                let margin = ticket.margin.unwrap_or(2 + shape.columns / 32);
                band = band.span(proof::band_with_margin(&shape, margin));
            }
        }
        let free = if self.mirrors() { options.free_ends.mirrored() } else { options.free_ends };
        let band = if narrowed { Some(band) } else { options.band };
        Shape::new(rows, columns, options.local, free, band)
    }

    fn solve_together<'t>(
        &mut self,
        scheme: &Scheme<i64>,
        choice: &Choice,
        tickets: &[Ticket<'t>],
        again: &mut Vec<Ticket<'t>>,
        emit: Emit,
    ) -> Result<()> {
        let tickets = &tickets[..choice.count];
        let queries: Vec<_> = tickets.iter().map(|ticket| ticket.query).collect();
        let targets: Vec<_> = tickets.iter().map(|ticket| ticket.target).collect();
        let (plan, queries) = (&choice.plan, Queries::PerLane(&queries));
        let group = Group { scheme, plan, shape: choice.shape, queries, targets: &targets };
        if plan.kernel == Kernel::LaneBits {
            self.scratch.bits.load_targets(&group, self.batch.telling_bits())?;
            self.scratch.bits.fill(&group, self.traced, self.watch)?;
            return tickets.iter().enumerate().try_for_each(|(lane, ticket)| {
                self.finish_lane(&group, lane, ticket, self.scratch.bits.end(lane), emit)
            });
        }
        self.scratch.lanes.load_targets(&group)?;
        let ends = self.scratch.lanes.fill(&group, self.traced, self.watch)?;

        for (lane, (&ticket, end)) in tickets.iter().zip(ends).enumerate() {
            let Some(end) = end else {
                again.push(Ticket { least_bits: 2 * plan.lane_bits, ..ticket });
                continue;
            };
            if choice.narrowed && ticket.margin.is_none() {
                let shape = group.shape_of(lane);
                let margin = proof::margin_for(scheme, &shape, end.score);
                let needed = proof::band_with_margin(&shape, margin);
                self.faith_in_guesses += if 4 * needed.width() < shape.rows { 1 } else { -1 };
                if needed.span(group.shape.band) != group.shape.band {
                    again.push(Ticket { margin: Some(margin), ..ticket });
                    continue;
                }
            }
            self.finish_lane(&group, lane, &ticket, end, emit)?;
        }
        Ok(())
    }

    fn finish_lane(
        &mut self,
        group: &Group,
        lane: usize,
        ticket: &Ticket,
        end: End<i64>,
        emit: Emit,
    ) -> Result<()> {
        let (Ticket { index, query, target, .. }, options) = (*ticket, self.batch.options);
        let score = (end.score != i64::UNREACHABLE).then_some(Score::Integer(end.score));
        if !self.traced {
            return self.finish(index, Outcome::Score(score), emit);
        }
        let Some(score) = score else { return self.finish(index, Outcome::Alignment(None), emit) };
        let problem = Problem { query, target, scheme: group.scheme, shape: group.shape_of(lane) };
        self.walker.restart(end.i, end.j);
        match group.plan.kernel {
            Kernel::LaneBits => self.scratch.bits.walk(group, lane, &problem, &mut self.walker),
            _ => self.scratch.lanes.walk(group, lane, &problem, &mut self.walker),
        }
        let path = self.walker.finish_reusing(&problem, std::mem::take(&mut self.path.runs));
        let found = Alignment::new(score, path, &options.shape(query.len(), target.len()), options);
        self.finish(index, Outcome::Alignment(Some(&found)), emit)?;
        self.path = found.path;
        Ok(())
    }
}
