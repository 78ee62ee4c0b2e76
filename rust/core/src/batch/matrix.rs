//! Every query against every target.
//!
//! Targets are taken longest first, a vector's worth at a time, and each query runs against all
//! the lanes at once. A task is one such group with a stretch of the queries.

use std::ops::Range;

use super::{Batch, CELLS_PER_PAIR, ScoreSink};
use crate::lanes::{self, Group, Lanes, Queries};
use crate::scoring::Number;
use crate::simd::ones;
use crate::{Codes, Kernel, Options, Plan, Result, Score, Scoring, Watch, memory, threads};

/// A few milliseconds of work, which bounds how long one thread may finish after the others.
const CELLS_PER_TASK: usize = 1 << 26;
/// With fewer targets than this, it pays to put the queries in the lanes if they are more.
const PLENTY_OF_TARGETS: usize = 1024;

impl Batch<'_> {
    /// A measure of the work in [`Batch::score_matrix`].
    pub fn matrix_cells(&self) -> usize {
        let pairs = self.queries.len().saturating_mul(self.targets.len());
        let cells = self.queries.letters().saturating_mul(self.targets.letters());
        cells.saturating_add(pairs.saturating_mul(CELLS_PER_PAIR))
    }

    /// The score of query `q` and target `t` has the place `q * targets + t`.
    pub fn score_matrix(&self, sink: ScoreSink, watch: &Watch) -> Result<()> {
        let (queries, targets) = (self.queries.len(), self.targets.len());
        if queries == 0 || targets == 0 {
            return Ok(());
        }
        if let Scoring::Integer(scheme) = self.scoring
            && targets < PLENTY_OF_TARGETS
            && queries > targets
        {
            let (scoring, options) =
                (&Scoring::Integer(scheme.transposed()?), &self.options.transposed());
            let swapped = Batch { queries: self.targets, targets: self.queries, scoring, options };
            return Matrix::new(swapped, true, sink)?.fill(watch);
        }
        Matrix::new(*self, false, sink)?.fill(watch)
    }
}

struct Matrix<'a> {
    batch: Batch<'a>,
    /// Whether queries and targets have changed places.
    swapped: bool,
    /// Whether the score of `(a, b)` serves for `(b, a)`.
    symmetric: bool,
    sink: ScoreSink<'a>,
    /// Indices, longest first. A *rank* is a place in one of these.
    queries: &'a [usize],
    targets: &'a [usize],
}

/// A query's rank, and a bit for each target of a group that it has yet to meet.
type Request = (usize, u64);

impl<'a> Matrix<'a> {
    fn new(batch: Batch<'a>, swapped: bool, sink: ScoreSink<'a>) -> Result<Self> {
        let symmetric = batch.options.is_symmetric()
            && batch.queries == batch.targets
            && batch.scoring.is_symmetric();
        let (queries, targets) = (batch.queries.longest_first()?, batch.targets.longest_first()?);
        Ok(Self { batch, swapped, symmetric, sink, queries, targets })
    }

    fn query(&self, rank: usize) -> Codes<'a> {
        self.batch.queries.get(self.queries[rank])
    }

    fn target(&self, rank: usize) -> Codes<'a> {
        self.batch.targets.get(self.targets[rank])
    }

    fn fill(&self, watch: &Watch) -> Result<()> {
        // The rows of all the queries before each rank, with some added for the cost of a pair.
        let mut rows_before = memory::with_capacity(self.queries.len() + 1)?;
        rows_before.push(0);
        (0..self.queries.len())
            .for_each(|rank| rows_before.push(rows_before[rank] + self.query(rank).len() + 8));

        let (mut targets, mut next_query) = (0..0, self.queries.len());
        let tasks = std::iter::from_fn(|| {
            if next_query == self.queries.len() {
                if targets.end == self.targets.len() {
                    return None;
                }
                targets = self.group_from(targets.end);
                next_query = if self.symmetric { targets.start } else { 0 };
            }
            let columns = (self.target(targets.start).len() + 8) * targets.len();
            let (first, limit) = (next_query, rows_before[next_query] + CELLS_PER_TASK / columns);
            next_query = (rows_before.partition_point(|&rows| rows <= limit) - 1).max(first + 1);
            Some((first..next_query, targets.clone()))
        });
        let threads = threads::worthwhile(self.batch.options.threads, self.batch.matrix_cells());
        threads::for_each(threads, tasks, watch, |lanes, (queries, targets), watch| {
            let wanted = |query: usize| {
                let end = if self.symmetric { targets.end.min(query + 1) } else { targets.end };
                (query, u64::MAX >> (64 - (end - targets.start)))
            };
            self.solve(lanes, queries.map(wanted).collect(), targets.clone(), 0, watch)
        })
    }

    /// The targets from `first` on that fill a vector well, or that one alone.
    fn group_from(&self, first: usize) -> Range<usize> {
        let columns = self.target(first).len();
        let lanes = self.plan(0, columns, 0).map_or(1, |plan| plan.lanes());
        let ranks = first..self.targets.len().min(first + lanes);
        let end = first + ranks.take_while(|&rank| !self.target(rank).is_empty()).count();
        let letters = (first..end).map(|rank| self.target(rank).len()).sum();
        if end > first && self.is_worth_lanes(letters, lanes, columns) {
            first..end
        } else {
            first..first + 1
        }
    }

    /// The single-pair kernels run at under half the speed of full lanes, and less on short pairs.
    fn is_worth_lanes(&self, letters: usize, lanes: usize, columns: usize) -> bool {
        let handicap = 2 + 256 / columns.max(32);
        self.batch.options.forced.kernel == Some(Kernel::Lanes)
            || letters * handicap >= lanes * columns
    }

    /// A plan for the queries from `rank` on that the lane kernel may hold.
    fn plan(&self, rank: usize, columns: usize, least_bits: u32) -> Option<Plan> {
        let Scoring::Integer(scheme) = self.batch.scoring else { return None };
        let options = self.batch.options;
        let shape = options.shape(self.query(rank).len().min(lanes::MOST_ROWS), columns);
        let plan = Plan::for_lanes(scheme, &shape, self.batch.code_bits(), options, least_bits);
        plan.filter(|_| lanes::may_hold(1, columns))
    }

    /// Meets the requests in lanes of at least `least_bits`, and then what overflowed in wider.
    fn solve(
        &self,
        lanes: &mut Lanes,
        requests: Vec<Request>,
        targets: Range<usize>,
        least_bits: u32,
        watch: &Watch,
    ) -> Result<()> {
        let Some(&(longest, _)) = requests.first() else { return Ok(()) };
        let plan = self.plan(longest, self.target(targets.start).len(), least_bits);
        let (Some(plan), Scoring::Integer(scheme)) = (plan, self.batch.scoring) else {
            let singly = |&request| self.solve_singly(request, targets.start, least_bits, watch);
            return requests.iter().try_for_each(singly);
        };

        for first in targets.clone().step_by(plan.lanes()) {
            let part = first..targets.end.min(first + plan.lanes());
            let codes: Vec<_> = part.clone().map(|rank| self.target(rank)).collect();
            let columns = codes[0].len();
            let (mut loaded, mut overflowed) = (false, Vec::new());
            for &(rank, wanted) in &requests {
                let wanted = wanted >> (first - targets.start) & u64::MAX >> (64 - part.len());
                let query = self.query(rank);
                let letters = wanted.count_ones() as usize * columns;
                if wanted == 0
                    || !lanes::may_hold(query.len(), columns)
                    || !self.is_worth_lanes(letters, plan.lanes(), columns)
                {
                    self.solve_singly((rank, wanted), first, least_bits, watch)?;
                    continue;
                }
                let shape = self.batch.options.shape(query.len(), columns);
                let queries = Queries::Shared(query);
                let group = Group { scheme, plan: &plan, shape, queries, targets: &codes };
                if !std::mem::replace(&mut loaded, true) {
                    lanes.load_targets(&group)?;
                }
                let ends = lanes.fill(&group, false, watch)?;
                let mut unmet = 0;
                for lane in ones(wanted) {
                    let Some(end) = ends[lane] else {
                        unmet |= 1 << lane;
                        continue;
                    };
                    let score =
                        (end.score != i64::UNREACHABLE).then_some(Score::Integer(end.score));
                    self.finish(rank, first + lane, score, watch);
                }
                overflowed.extend((unmet != 0).then_some((rank, unmet)));
                watch.tick(CELLS_PER_PAIR)?;
            }
            self.solve(lanes, overflowed, part, 2 * plan.lane_bits, watch)?;
        }
        Ok(())
    }

    fn solve_singly(
        &self,
        (rank, wanted): Request,
        first: usize,
        least_bits: u32,
        watch: &Watch,
    ) -> Result<()> {
        let mut options: Options = self.batch.options.clone();
        options.forced.lane_bits = options.forced.lane_bits.max(least_bits);
        let batch = Batch { options: &options, ..self.batch };
        for target in ones(wanted).map(|lane| first + lane) {
            let score = batch.job(self.query(rank), self.target(target)).score(watch);
            let (row, column) = self.place(rank, target);
            self.finish(rank, target, score.map_err(|error| error.in_pair(row, column))?, watch);
            watch.tick(CELLS_PER_PAIR)?;
        }
        Ok(())
    }

    /// The row and column, in the caller's table, of two ranks.
    #[inline]
    fn place(&self, query: usize, target: usize) -> (usize, usize) {
        let (query, target) = (self.queries[query], self.targets[target]);
        if self.swapped { (target, query) } else { (query, target) }
    }

    #[inline]
    fn finish(&self, query: usize, target: usize, score: Option<Score>, watch: &Watch) {
        let (row, column) = self.place(query, target);
        let width = if self.swapped { self.queries.len() } else { self.targets.len() };
        (self.sink)(row * width + column, score);
        watch.count_pairs(1);
        if self.symmetric && row != column {
            (self.sink)(column * width + row, score);
            watch.count_pairs(1);
        }
    }
}
