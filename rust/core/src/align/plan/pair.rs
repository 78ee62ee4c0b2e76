//! The attempts for one pair: shortcuts for pairs that are tiny, very unequal in length or
//! near-identical, then the table in the narrowest lanes that can be exact, then in wider ones.

use std::cell::OnceCell;

use super::range::ScoreRange;
use super::{allows, attempt, bare_attempt, cost, with_memory};
use crate::bounds::costs::Costs;
use crate::bounds::{anchors, band_proof, diagonal, potential};
use crate::error::{Error, Result};
use crate::kernels::bits::word;
use crate::kernels::general::{self, GeneralProblem};
use crate::kernels::recurrence::has_two_pieces_in;
use crate::kernels::{band, strip, wavefront};
use crate::model::{Codes, DELETION, Form, INSERTION, Kernel, Mode, Options, Plan, Problem, START};
use crate::runtime::Number;
use crate::runtime::simd::Level;

/// Pruning pays once both sequences are this many strips' heights long, and the band as wide.
const HEIGHTS_WORTH_PRUNING: usize = 8;
const HEIGHTS_WORTH_PRUNING_TO_A_CUTOFF: usize = 2;
const HEIGHTS_WORTH_PRUNING_TO_A_NEAR_CUTOFF: usize = 1;
/// Taller strips, of numbers and of bits, fill cells no faster, so they gain as soon from pruning.
const TALLEST_THAT_COUNTS: [usize; 2] = [128, 512];
/// Where one sequence is more times longer than this, pruning a global table rules out too little.
const MOST_LENGTH_RATIO_TO_PRUNE: usize = 4;
/// Windows are looked for where one sequence is this many times longer, and at least this long.
const LEAST_RATIO_FOR_WINDOWS: usize = 8;
const FEWEST_LETTERS_FOR_WINDOWS: usize = 2000;
/// Anchors are looked for in pairs that seem alike from this length on, and from that one in all.
const FEWEST_LETTERS_FOR_ANCHORS: usize = 2000;
const LETTERS_ALWAYS_WORTH_ANCHORS: usize = 20_000;
/// A narrower band is filled about as fast as anchors are found.
const FEWEST_DIAGONALS_FOR_ANCHORS: usize = 100;
/// A band of this many diagonals is worth an attempt in differences, which cannot keep to it.
const DIAGONALS_WORTH_OVERSHOOTING: usize = 100;
/// Wider lanes never multiply a traceback's memory by this much.
const MOST_MEMORY_GROWTH: usize = 256;

pub fn general_plan<N: Number>(problem: &GeneralProblem<N>, options: &Options) -> Plan {
    let plan = bare_attempt(options, Kernel::General, Form::absolute(&problem.shape), 64, 1);
    Plan { traceback_bytes: general::traceback_bytes(problem, options), ..plan }
}

pub struct PairPlanner<'a, N> {
    problem: Problem<'a, N>,
    options: &'a Options,
    seems_similar: OnceCell<bool>,
}

impl<'a, N: Number> PairPlanner<'a, N> {
    #[inline]
    pub fn new(problem: Problem<'a, N>, options: &'a Options) -> Self {
        Self { problem, options, seems_similar: OnceCell::new() }
    }

    /// Gives `run` each attempt in turn, until it does not give up. Later attempts are planned only
    /// when they are reached, since most pairs need one. `None` leaves the pair to [`general_plan`].
    #[inline]
    pub fn first_success<R>(
        &self,
        mut run: impl FnMut(&Plan) -> Result<Option<R>>,
    ) -> Result<Option<R>> {
        let is_plain =
            self.problem.shape.cells() > 0 && self.problem.forbidden.is_empty() && !N::ROUNDS;
        for shortcut in [
            Self::word,
            Self::gapless,
            Self::windows,
            Self::brief_wavefront,
            Self::anchored,
            Self::full_wavefront,
        ]
        .iter()
        .filter(|_| is_plain)
        {
            if let Some(plan) = shortcut(self)
                && let Some(result) = run(&plan)?
            {
                return Ok(Some(result));
            }
        }
        if !self.fits_strips() {
            return Ok(None);
        }
        let mut plan = self.table(0, true)?;
        loop {
            if let Some(result) = run(&plan)? {
                return Ok(Some(result));
            }
            plan = self.after(&plan)?;
        }
    }

    /// Whether a table may have to be filled again.
    pub fn may_give_up(&self, plan: &Plan) -> bool {
        plan.overshoots(&self.problem.shape)
            || self.range().may_overflow(&self.problem.shape, plan.lane_bits)
    }

    /// The bytes that `plan` and the attempts after it need, if `max_memory` is less. A shortcut
    /// gives up when its memory runs out, so it is never refused.
    #[inline]
    pub fn excess_memory(&self, plan: &Plan) -> Result<Option<usize>> {
        let (mut plan, mut needed, allowed) =
            (*plan, plan.traceback_bytes, self.options.max_memory);
        if plan.kernel == Kernel::Wavefront || needed.saturating_mul(MOST_MEMORY_GROWTH) <= allowed
        {
            return Ok(None);
        }
        while self.may_give_up(&plan) {
            plan = self.after(&plan)?;
            needed = needed.max(plan.traceback_bytes);
        }
        Ok((needed > allowed).then_some(needed))
    }

    /// Whether the strips can price these gaps. Else only the general kernel can.
    pub fn fits_strips(&self) -> bool {
        let Problem { scheme, shape, .. } = &self.problem;
        let is_simple =
            !scheme.has_two_pieces() && !shape.is_banded() && shape.mode.keeps_to_borders();
        let fits_end_gaps =
            shape.rows.min(shape.columns) >= 2 && (is_simple || !scheme.has_final_gaps());
        if N::ROUNDS {
            !scheme.has_two_pieces() && !scheme.has_end_gaps()
        } else {
            fits_end_gaps || !scheme.has_end_gaps()
        }
    }

    fn range(&self) -> ScoreRange {
        ScoreRange::of(self.problem.scheme, || {
            self.problem.query.bits().max(self.problem.target.bits())
        })
    }

    fn after(&self, plan: &Plan) -> Result<Plan> {
        self.table(if plan.overshoots(&self.problem.shape) { 0 } else { 2 * plan.lane_bits }, false)
    }

    #[inline]
    fn word(&self) -> Option<Plan> {
        let applies = word::takes(&self.problem.shape)
            && self.problem.scheme.is_unit_cost()
            && allows(self.options, Kernel::Word);
        applies.then(|| bare_attempt(self.options, Kernel::Word, Form::LinearDifference, 64, 1))
    }

    fn gapless(&self) -> Option<Plan> {
        let Problem { scheme, shape, .. } = &self.problem;
        let applies = shape.rows == shape.columns
            && shape.mode == Mode::GLOBAL
            && self.options.forced.kernel.is_none()
            && Costs::of(scheme).is_some();
        applies.then(|| bare_attempt(self.options, Kernel::Gapless, Form::Global, 64, 1))
    }

    fn windows(&self) -> Option<Plan> {
        let (shape, options) = (&self.problem.shape, self.options);
        let long = if shape.rows > shape.columns { INSERTION } else { DELETION };
        let (short, letters) = (shape.length(1 - long), shape.length(long));
        let pays = letters >= FEWEST_LETTERS_FOR_WINDOWS.max(LEAST_RATIO_FOR_WINDOWS * short)
            && shape.band.width() >= LEAST_RATIO_FOR_WINDOWS * short
            && !options.is_cutoff_near;
        let applies = options.forced.kernel.map_or(pays, |forced| forced == Kernel::Windows)
            && shape.mode.start.frees(long)
            && shape.mode.end.frees(long)
            && !self.problem.scheme.has_end_gaps()
            && potential::fits(self.problem.scheme);
        let whole = || cost::alone(self.problem.scheme, shape, options.level, 0, false);
        applies.then(|| Plan {
            budget: options.forced.kernel.is_none().then(whole),
            ..bare_attempt(options, Kernel::Windows, Form::absolute(shape), 64, 1)
        })
    }

    fn wavefront(&self) -> Option<Plan> {
        let (Problem { query, target, scheme, shape, .. }, options) = (&self.problem, self.options);
        let (Codes::Narrow(query), Codes::Narrow(target)) = (query, target) else { return None };
        let is_narrow =
            || shape.is_banded() && scheme.has_plain_gaps() && band::fits(shape, options.level, 16);
        // Free starts make even the first front wide, so unrelated sequences are told apart first.
        let pays = || {
            !is_narrow()
                && !options.is_cutoff_near
                && (shape.mode == Mode::GLOBAL
                    || anchors::seem_alike(query, target, anchors::NEAR_IDENTICAL))
        };
        let applies = wavefront::takes(&self.problem)
            && options.forced.kernel.map_or_else(pays, |forced| forced == Kernel::Wavefront);
        applies.then(|| Plan {
            budget: options.forced.kernel.is_none().then(|| cost::in_pruned_strips(scheme, shape)),
            ..attempt(shape, options, Kernel::Wavefront, Form::Global, 32)
        })
    }

    /// Where anchors may follow, the wavefront first gets only as long as they would take.
    fn brief_wavefront(&self) -> Option<Plan> {
        let applies = self.options.forced.kernel.is_none() && self.is_long_enough_for_anchors();
        let budget = Some(cost::between_anchors(&self.problem.shape));
        applies.then(|| self.wavefront()).flatten().map(|plan| Plan { budget, ..plan })
    }

    fn is_long_enough_for_anchors(&self) -> bool {
        let shape = &self.problem.shape;
        shape.rows.min(shape.columns) >= FEWEST_LETTERS_FOR_ANCHORS
            && shape.band.width() >= FEWEST_DIAGONALS_FOR_ANCHORS
    }

    /// The wavefront's whole budget, unless a brief one has given up on a pair that seems unalike.
    fn full_wavefront(&self) -> Option<Plan> {
        let is_hopeless = self.options.forced.kernel.is_none()
            && self.is_long_enough_for_anchors()
            && !self.seems_similar();
        (!is_hopeless).then(|| self.wavefront()).flatten()
    }

    fn seems_similar(&self) -> bool {
        *self.seems_similar.get_or_init(|| match (self.problem.query, self.problem.target) {
            (Codes::Narrow(a), Codes::Narrow(b)) => anchors::seem_alike(a, b, anchors::SIMILAR),
            _ => false,
        })
    }

    fn anchored(&self) -> Option<Plan> {
        let (Problem { scheme, shape, .. }, options) = (&self.problem, self.options);
        let pays = || {
            self.is_long_enough_for_anchors()
                && (shape.rows.min(shape.columns) >= LETTERS_ALWAYS_WORTH_ANCHORS
                    || self.seems_similar())
        };
        let applies = self.fits_strips()
            && potential::fits(scheme)
            && options.forced.kernel.map_or_else(pays, |forced| forced == Kernel::Anchored);
        applies.then(|| Plan {
            budget: options.forced.kernel.is_none().then(|| cost::between_anchors(shape)),
            ..bare_attempt(options, Kernel::Anchored, Form::absolute(shape), 64, 1)
        })
    }

    /// The attempt that fills the table in lanes of at least `least_bits`.
    fn table(&self, least_bits: u32, may_overshoot: bool) -> Result<Plan> {
        let (Problem { scheme, shape, forbidden, .. }, options, range) =
            (&self.problem, self.options, self.range());
        let is_wide =
            shape.band.width() >= DIAGONALS_WORTH_OVERSHOOTING || options.forced.kernel.is_some();
        // A border that falls faster than the cells beside it leaves them ever further behind.
        let has_steep_border = [INSERTION, DELETION].into_iter().any(|side| {
            scheme.end_gaps[START][side]
                .is_some_and(|gap| gap.extend > scheme.long_gaps[side].extend)
        });
        let takes_differences = shape.mode.keeps_to_borders()
            && !has_steep_border
            && (!shape.is_banded() || (may_overshoot && is_wide));
        if takes_differences
            && scheme.is_unit_cost()
            && let Some(plan) = self.strips(Kernel::PrunedBits, Form::LinearDifference, 64)
        {
            return Ok(plan);
        }

        let least_bits = least_bits.max(options.forced.lane_bits).max(range.code_bits);
        let has_vectors = !N::ROUNDS && !matches!(options.level, Level::Scalar);
        let is_compiled =
            |form, lane_bits| !scheme.has_two_pieces() || has_two_pieces_in(form, lane_bits);
        let absolute = Form::absolute(shape);
        let in_scores = |lane_bits| {
            self.strips(Kernel::PrunedAbsolute, absolute, lane_bits)
                .expect("scores are always allowed")
        };
        for lane_bits in [8, 16, 32].into_iter().filter(|&bits| has_vectors && bits >= least_bits) {
            let form = range.difference_form(lane_bits);
            if takes_differences
                && range.fits_differences(lane_bits)
                && is_compiled(form, lane_bits)
                && let Some(plan) = self.strips(Kernel::PrunedDifference, form, lane_bits)
            {
                return Ok(plan);
            }
            // A byte cannot hold a strip's distance from the edge of a band.
            if range.fits_scores(shape, lane_bits)
                && (lane_bits > 8 || !shape.is_banded())
                && is_compiled(absolute, lane_bits)
                && (forbidden.is_empty() || range.can_forbid(shape, lane_bits))
            {
                let is_narrow = allows(options, Kernel::Band)
                    && shape.is_banded()
                    && scheme.has_plain_gaps()
                    && forbidden.is_empty()
                    && shape.mode.start.is_anywhere() == shape.mode.end.is_anywhere()
                    && band::fits(shape, options.level, lane_bits)
                    && band::traceback_bytes(shape, lane_bits) <= options.max_memory;
                return Ok(if is_narrow {
                    attempt(shape, options, Kernel::Band, absolute, lane_bits)
                } else {
                    in_scores(lane_bits)
                });
            }
        }
        if !range.fits_whole_numbers::<N>(shape) {
            return Err(Error::ScoresTooLarge);
        }
        Ok(in_scores(64))
    }

    /// Pruned strips if that pays, or else whole ones. `None` if a kernel is forced that rules both
    /// out, or if they overshoot the band and so need a traceback for which there is no room.
    fn strips(&self, pruned: Kernel, form: Form, lane_bits: u32) -> Option<Plan> {
        let (Problem { scheme, shape, .. }, options) = (&self.problem, self.options);
        let lanes = match () {
            () if pruned.is_bits() => strip::bit_lanes(options.level, shape.rows),
            () if N::ROUNDS => options.level.real_lanes(),
            () => options.level.lanes(lane_bits),
        };
        let plan = bare_attempt(options, pruned.unpruned(), form, lane_bits, lanes);
        let plan =
            with_memory(Plan { has_two_pieces: scheme.has_two_pieces(), ..plan }, shape, options);
        let heights = if plan.is_cutoff_near {
            HEIGHTS_WORTH_PRUNING_TO_A_NEAR_CUTOFF
        } else if plan.least_score.is_some() {
            HEIGHTS_WORTH_PRUNING_TO_A_CUTOFF
        } else {
            HEIGHTS_WORTH_PRUNING
        };
        let shorter = shape.rows.min(shape.columns);
        let height = strip::Geometry::of(&plan)
            .height()
            .min(TALLEST_THAT_COUNTS[usize::from(pruned.is_bits())]);
        let pays = shorter.min(shape.band.width()) >= heights * height
            && (shape.mode != Mode::GLOBAL
                || shape.rows.max(shape.columns) <= MOST_LENGTH_RATIO_TO_PRUNE * shorter);
        let can_prune = potential::fits(self.problem.scheme)
            && scheme.highest.whole()
                + scheme.cheapest(INSERTION).extend
                + scheme.cheapest(DELETION).extend
                > 0;
        let choice = match options.forced.kernel.map_or(pays, |forced| forced == pruned) {
            _ if !can_prune => plan,
            true => Plan { kernel: pruned, ..plan },
            false => self.pruned_to_diagonal(Plan { kernel: pruned, ..plan }).unwrap_or(plan),
        };
        let is_allowed =
            !form.is_difference() || allows(options, pruned) || allows(options, pruned.unpruned());
        let has_room = !plan.overshoots(shape) || plan.traceback_bytes <= options.max_memory;
        (is_allowed && has_room).then_some(choice)
    }

    /// For a table too small to repay a search for a good path: `plan` with the score along the
    /// diagonal as its cutoff, if that rules out a strip's height or more in both far corners.
    fn pruned_to_diagonal(&self, plan: Plan) -> Option<Plan> {
        let (Problem { scheme, shape, .. }, height) =
            (&self.problem, strip::Geometry::of(&plan).height());
        if self.options.forced.kernel.is_some() || shape.rows.min(shape.columns) < 2 * height {
            return None;
        }
        let least = plan.least_score.max(Some(diagonal::score(&self.problem)?))?;
        let band = band_proof::band_for(scheme, shape, least);
        (band.width() + 2 * height <= shape.band.width()).then_some(Plan {
            least_score: Some(least),
            is_cutoff_near: true,
            ..plan
        })
    }
}
