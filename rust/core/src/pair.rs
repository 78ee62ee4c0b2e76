//! One pair, from the request to the answer.

use crate::problem::{End, Problem, Shape};
use crate::scoring::Number;
use crate::traceback::Walker;
use crate::{
    Codes, Error, Kernel, Options, Path, Plan, Result, Run, Scheme, Score, Scoring, Watch, band,
    strip,
};

#[derive(Clone, Debug, PartialEq)]
pub struct Alignment {
    pub score: Score,
    pub path: Path,
    /// Whether the path reaches an edge of the band that the table goes on beyond.
    pub touches_band: bool,
}

impl Alignment {
    /// `path` is what a kernel found: under `gaps_right`, a path over the reversed sequences.
    pub(crate) fn new(score: Score, mut path: Path, shape: &Shape, options: &Options) -> Self {
        if options.gaps_right && !(shape.local && path.runs.is_empty()) {
            path.mirror(shape.rows, shape.columns);
        }
        Self { score, touches_band: shape.is_touched_by(&path), path }
    }
}

/// A pair of sequences, whose codes must lie within the scoring's table if it has one.
#[derive(Clone, Copy)]
pub struct Job<'a> {
    pub query: Codes<'a>,
    pub target: Codes<'a>,
    pub scoring: &'a Scoring,
    pub options: &'a Options,
}

impl<'a> Job<'a> {
    /// A bound on the cells to fill.
    pub fn cells(&self) -> usize {
        self.shape().cells()
    }

    /// How [`Job::align`] would start.
    pub fn plan(&self) -> Result<Plan> {
        match self.scoring {
            Scoring::Integer(scheme) => Plan::new(&self.problem(scheme)?, self.options, 0),
            Scoring::Real(scheme) => Plan::new(&self.problem(scheme)?, self.options, 0),
        }
    }

    /// The best score, in memory linear in the lengths, or `None` if no path fits.
    pub fn score(&self, watch: &Watch) -> Result<Option<Score>> {
        match self.scoring {
            Scoring::Integer(scheme) => score(self.problem(scheme)?, self.options, watch),
            Scoring::Real(scheme) => score(self.problem(scheme)?, self.options, watch),
        }
    }

    /// The best score of an integer scoring, or `None` if that is below `least`.
    pub fn score_if_at_least(&self, least: i64, watch: &Watch) -> Result<Option<Score>> {
        Ok(self.score(watch)?.filter(|&score| score >= Score::Integer(least)))
    }

    /// The best alignment, or `None` if no path fits.
    pub fn align(&self, watch: &Watch) -> Result<Option<Alignment>> {
        match self.scoring {
            Scoring::Integer(scheme) => align(self.problem(scheme)?, self.options, watch),
            Scoring::Real(scheme) => align(self.problem(scheme)?, self.options, watch),
        }
    }

    fn shape(&self) -> Shape {
        self.options.shape(self.query.len(), self.target.len())
    }

    fn problem<N>(&self, scheme: &'a Scheme<N>) -> Result<Problem<'a, N>> {
        let length = self.query.len().max(self.target.len());
        if length > Run::MAX_LENGTH {
            return Err(Error::TooLong { length, limit: Run::MAX_LENGTH });
        }
        Ok(Problem { query: self.query, target: self.target, scheme, shape: self.shape() })
    }
}

fn score<N: Solve>(problem: Problem<N>, options: &Options, watch: &Watch) -> Result<Option<Score>> {
    let best = |problem: Problem<N>| match end_without_kernel(&problem) {
        Some(end) => Ok(end),
        None => widening(&problem, options, |plan| N::best_end(problem, plan, watch)),
    };
    // Floats round differently when added from the other end, and `align` must agree.
    let end =
        if options.gaps_right && N::ROUNDS { mirrored(problem, best) } else { best(problem) }?;
    Ok((end.score != N::UNREACHABLE).then(|| end.score.into_score()))
}

fn align<N: Solve>(
    problem: Problem<N>,
    options: &Options,
    watch: &Watch,
) -> Result<Option<Alignment>> {
    let best = |problem: Problem<N>| align_leftmost(problem, options, watch);
    let found = if options.gaps_right { mirrored(problem, best) } else { best(problem) }?;
    Ok(found.map(|(score, path)| Alignment::new(score.into_score(), path, &problem.shape, options)))
}

/// Solves the same problem with both sequences reversed.
fn mirrored<N: Number, R>(
    problem: Problem<N>,
    solve: impl FnOnce(Problem<N>) -> Result<R>,
) -> Result<R> {
    let (query, target) = (problem.query.reversed()?, problem.target.reversed()?);
    solve(Problem {
        query: query.codes(),
        target: target.codes(),
        shape: problem.shape.mirrored(),
        ..problem
    })
}

fn align_leftmost<N: Solve>(
    problem: Problem<N>,
    options: &Options,
    watch: &Watch,
) -> Result<Option<(N, Path)>> {
    if let Some(end) = end_without_kernel(&problem) {
        let path = || Walker::new(end.i, end.j).finish(&problem);
        return Ok((end.score != N::UNREACHABLE).then(|| (end.score, path())));
    }
    let (score, path) = widening(&problem, options, |plan| {
        if plan.traceback_bytes > options.max_memory {
            return Err(Error::OverBudget {
                needed: plan.traceback_bytes,
                allowed: options.max_memory,
            });
        }
        N::align(problem, plan, watch)
    })?;
    Ok((score != N::UNREACHABLE).then_some((score, path)))
}

/// The end cell where there is nothing to fill: a sequence is empty, or the band holds no path.
fn end_without_kernel<N: Number>(problem: &Problem<N>) -> Option<End<N>> {
    let shape = &problem.shape;
    if !shape.local && !shape.has_path() {
        return Some(End { score: N::UNREACHABLE, i: 0, j: 0 });
    }
    (shape.cells() == 0).then(|| problem.best_border_end())
}

/// Tries ever wider lanes until `attempt` does not overflow.
fn widening<N: Solve, R>(
    problem: &Problem<N>,
    options: &Options,
    attempt: impl Fn(&Plan) -> Result<Option<R>>,
) -> Result<R> {
    let mut plan = Plan::new(problem, options, 0)?;
    loop {
        match attempt(&plan)? {
            Some(result) => return Ok(result),
            None => plan = Plan::new(problem, options, 2 * plan.lane_bits)?,
        }
    }
}

/// Runs a plan in the lane type that it names.
trait Solve: Number {
    fn best_end(problem: Problem<Self>, plan: &Plan, watch: &Watch) -> Result<Option<End<Self>>>;
    fn align(problem: Problem<Self>, plan: &Plan, watch: &Watch) -> Result<Option<(Self, Path)>>;
}

macro_rules! in_planned_lanes {
    ($function:ident($problem:expr, $plan:expr, $watch:expr)) => {
        match ($plan.kernel, $plan.lane_bits) {
            (Kernel::Band, 16) => band::$function::<i16>($problem, $plan, $watch),
            (Kernel::Band, _) => band::$function::<i32>($problem, $plan, $watch),
            (_, 8) => strip::$function::<i8>($problem, $plan, $watch),
            (_, 16) => strip::$function::<i16>($problem, $plan, $watch),
            (_, 32) => strip::$function::<i32>($problem, $plan, $watch),
            _ => strip::$function::<i64>($problem, $plan, $watch),
        }
    };
}

impl Solve for i64 {
    fn best_end(problem: Problem<i64>, plan: &Plan, watch: &Watch) -> Result<Option<End<i64>>> {
        in_planned_lanes!(best_end(problem, plan, watch))
    }

    fn align(problem: Problem<i64>, plan: &Plan, watch: &Watch) -> Result<Option<(i64, Path)>> {
        in_planned_lanes!(align(problem, plan, watch))
    }
}

impl Solve for f64 {
    fn best_end(problem: Problem<f64>, plan: &Plan, watch: &Watch) -> Result<Option<End<f64>>> {
        strip::best_end::<f64>(problem, plan, watch)
    }

    fn align(problem: Problem<f64>, plan: &Plan, watch: &Watch) -> Result<Option<(f64, Path)>> {
        strip::align::<f64>(problem, plan, watch)
    }
}
