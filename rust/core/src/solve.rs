//! Runs a plan on the kernel and the lane type that it names.

use crate::problem::{End, Problem};
use crate::scoring::Number;
use crate::strip::Numbers;
use crate::wavefront::Wavefront;
use crate::{Kernel, Options, Path, Plan, Result, Watch, band, strip};

pub trait Solve: Number {
    /// The best end cell, or `None` if the lanes overflowed.
    fn best_end(problem: Problem<Self>, plan: &Plan, watch: &Watch) -> Result<Option<End<Self>>>;
    /// The best score and its path, or `None` if the lanes overflowed.
    fn align(problem: Problem<Self>, plan: &Plan, watch: &Watch) -> Result<Option<(Self, Path)>>;

    /// The best score, if the sequences are alike enough for a wavefront.
    fn score_if_alike(_: Problem<Self>, _: &Options, _: &Watch) -> Result<Option<Self>> {
        Ok(None)
    }

    /// The same with the path.
    fn align_if_alike(_: Problem<Self>, _: &Options, _: &Watch) -> Result<Option<(Self, Path)>> {
        Ok(None)
    }
}

macro_rules! in_planned_strips {
    ($function:ident($problem:expr, $plan:expr, $watch:expr)) => {{
        use $crate::strip::{Bits, Numbers, $function};
        match $plan.lane_bits {
            _ if $plan.kernel.is_bits() => $function::<Bits>($problem, $plan, $watch),
            8 => $function::<Numbers<i8>>($problem, $plan, $watch),
            16 => $function::<Numbers<i16>>($problem, $plan, $watch),
            32 => $function::<Numbers<i32>>($problem, $plan, $watch),
            _ => $function::<Numbers<i64>>($problem, $plan, $watch),
        }
    }};
}
pub(crate) use in_planned_strips;

macro_rules! in_planned_kernel {
    ($function:ident($problem:expr, $plan:expr, $watch:expr)) => {
        match ($plan.kernel, $plan.lane_bits) {
            (Kernel::Band, 16) => band::$function::<i16>($problem, $plan, $watch),
            (Kernel::Band, _) => band::$function::<i32>($problem, $plan, $watch),
            _ => in_planned_strips!($function($problem, $plan, $watch)),
        }
    };
}

impl Solve for i64 {
    fn best_end(problem: Problem<i64>, plan: &Plan, watch: &Watch) -> Result<Option<End<i64>>> {
        in_planned_kernel!(best_end(problem, plan, watch))
    }

    fn align(problem: Problem<i64>, plan: &Plan, watch: &Watch) -> Result<Option<(i64, Path)>> {
        in_planned_kernel!(align(problem, plan, watch))
    }

    fn score_if_alike(
        problem: Problem<i64>,
        options: &Options,
        watch: &Watch,
    ) -> Result<Option<i64>> {
        Wavefront::new(&problem, options).map_or(Ok(None), |wavefront| wavefront.score(watch))
    }

    fn align_if_alike(
        problem: Problem<i64>,
        options: &Options,
        watch: &Watch,
    ) -> Result<Option<(i64, Path)>> {
        let found =
            Wavefront::new(&problem, options).map_or(Ok(None), |wavefront| wavefront.align(watch));
        Ok(found?.map(|(score, path, _)| (score, path)))
    }
}

impl Solve for f64 {
    fn best_end(problem: Problem<f64>, plan: &Plan, watch: &Watch) -> Result<Option<End<f64>>> {
        strip::best_end::<Numbers<f64>>(problem, plan, watch)
    }

    fn align(problem: Problem<f64>, plan: &Plan, watch: &Watch) -> Result<Option<(f64, Path)>> {
        strip::align::<Numbers<f64>>(problem, plan, watch)
    }
}
