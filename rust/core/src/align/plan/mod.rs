//! The planner: the one place that chooses kernels.
//!
//! A plan is a list of attempts, cheapest first. An attempt may give up, because its budget ran
//! out, its lanes overflowed or its band proved too narrow, and then the next one runs. The last
//! cannot. All give the same answer, so a wrong estimate costs only time.

pub mod cost;
mod group;
mod pair;
mod range;
mod search;
mod text;

pub use group::{
    GroupPlan, GroupPlanner, Pending, f64_holds, prefers_queries_in_lanes, real_lanes_scheme,
    targets_in_real_lanes,
};
pub use pair::{PairPlanner, general_plan};
pub use search::{Filter, filter_for, most_variant_entries};
pub use text::TextKernel;

use crate::kernels::{band, bits, lanes, strip};
use crate::model::{Form, Kernel, Options, Plan, Shape};
use crate::runtime::simd::Level;

/// The attempt that runs `kernel` over a table of this shape, without a budget.
fn attempt(shape: &Shape, options: &Options, kernel: Kernel, form: Form, lane_bits: u32) -> Plan {
    let lanes = if kernel.is_bits() {
        strip::bit_lanes(options.level, shape.rows)
    } else {
        options.level.lanes(lane_bits)
    };
    with_memory(bare_attempt(options, kernel, form, lane_bits, lanes), shape, options)
}

/// An attempt whose traceback takes no memory yet.
#[inline]
fn bare_attempt(
    options: &Options,
    kernel: Kernel,
    form: Form,
    lane_bits: u32,
    lanes: usize,
) -> Plan {
    Plan {
        kernel,
        level: if lanes == 1 { Level::Scalar } else { options.level },
        lane_bits,
        traceback_bytes: 0,
        form,
        has_two_pieces: false,
        proven_band: None,
        budget: None,
        threads: options.threads,
        least_score: options.least_score(),
        is_cutoff_near: options.is_cutoff_near,
        tile_steps: options.forced.tile_steps,
        lanes,
    }
}

fn with_memory(mut plan: Plan, shape: &Shape, options: &Options) -> Plan {
    plan.traceback_bytes = match plan.kernel {
        Kernel::Band => band::traceback_bytes(shape, plan.lane_bits),
        Kernel::LaneBits => bits::lanes::traceback_bytes(shape, options.level),
        Kernel::Lanes | Kernel::Search => lanes::traceback_bytes(shape, &plan),
        // The traceback of a long pair stays as small as the strips would keep it.
        Kernel::Wavefront => strip::ROOMY_BYTES.min(options.max_memory),
        Kernel::General | Kernel::Word | Kernel::Gapless | Kernel::Windows | Kernel::Anchored => 0,
        _ => strip::Geometry::of(&plan).traceback_bytes(shape, options),
    };
    plan
}

/// Whether `kernel` may be used: it is the forced one, or none is.
fn allows(options: &Options, kernel: Kernel) -> bool {
    options.forced.kernel.is_none_or(|forced| forced == kernel)
}
