//! The attempts for a batch: which pairs share a vector next, in what lanes, and over how much of
//! their tables. A pair that no group takes goes to the planner for single pairs.
//!
//! Pairs first try a narrow band. The score found there proves a band that holds every
//! optimal path: usually the one just tried, and otherwise the one to try next.

use std::cmp::Reverse;

use super::range::ScoreRange;
use super::{allows, attempt, cost};
use crate::bounds::costs::Costs;
use crate::bounds::{band_proof, potential};
use crate::kernels::bits::lanes as bit_lanes;
use crate::kernels::lanes;
use crate::model::{
    Band, Codes, Form, Kernel, Mode, Options, Plan, Scheme, Scoring, Shape, Steps, Substitution,
};
use crate::runtime::simd::{Level, MAX_LANES};

/// A trace beyond this would leave the cache, and the single-pair kernels keep far less.
const MOST_TRACE_BYTES: usize = 4 << 20;
/// Walks through a trace of bits read mostly the same few cache lines, so it may be larger.
const MOST_BIT_TRACE_BYTES: usize = 16 << 20;
/// An unproven band is tried only if the whole table costs this many times as much.
const GUESS_GAIN: usize = 3;
/// When both are longer, a pair gains more from bounds of its own than from sharing lanes.
const MOST_LETTERS_TO_SHARE: usize = 3000;
/// So many long targets may leave a group, if that saves this many times what they should take singly.
const MOST_OUTLIERS: usize = 16;
const OUTLIER_CAUTION: usize = 2;
/// This many targets fill the lanes well enough, however many the queries are.
const PLENTY_OF_TARGETS: usize = 1024;

/// Whether a table of scores is better filled with queries and targets in each other's place.
pub fn prefers_queries_in_lanes(
    scoring: &Scoring,
    options: &Options,
    queries: usize,
    targets: usize,
) -> bool {
    (scoring.is_vectorisable() || real_lanes_scheme(scoring, options).is_some())
        && targets < PLENTY_OF_TARGETS
        && queries > targets
}

/// The scheme, if a table of real scores can be filled with a target to each lane.
pub fn real_lanes_scheme<'a>(scoring: &'a Scoring, options: &Options) -> Option<Scheme<'a, f64>> {
    let (Scoring::Real(scorer), false) = (scoring, matches!(options.level, Level::Scalar)) else {
        return None;
    };
    let applies = options.band.is_none() && !options.gaps_right && options.forced.kernel.is_none();
    scorer
        .scheme(options.mode, || u32::MAX)
        .filter(|scheme| applies && !scheme.has_two_pieces() && !scheme.has_end_gaps())
}

/// How many of some targets, of these falling lengths, should share those lanes.
pub fn targets_in_real_lanes(lengths: impl Iterator<Item = usize> + Clone) -> usize {
    let held = lengths.clone().take(lanes::real::LANES).take_while(|&length| length > 0);
    let longest = lengths.clone().next().unwrap_or(0);
    // Strips take about four times as long over a cell.
    if 4 * held.clone().sum::<usize>() > lanes::real::LANES * longest { held.count() } else { 1 }
}

/// Whether no sum in this table can overflow.
pub fn f64_holds(scheme: &Scheme<f64>, shape: &Shape) -> bool {
    ScoreRange::of(scheme, || 0).fits_whole_numbers::<f64>(shape)
}

/// A pair that is still to be solved, with what earlier attempts have found out.
#[derive(Clone, Copy)]
pub struct Pending<'a> {
    /// The places of the query and the target in the batch.
    pub indices: (usize, usize),
    /// Reversed where the kernel must see them so.
    pub query: Codes<'a>,
    pub target: Codes<'a>,
    /// The margin of a band that is proven to do.
    pub margin: Option<u32>,
    pub least_bits: u32,
}

impl<'a> Pending<'a> {
    #[inline(always)]
    pub fn new(indices: (usize, usize), query: Codes<'a>, target: Codes<'a>) -> Self {
        Self { indices, query, target, margin: None, least_bits: 0 }
    }
}

/// An attempt at `count` pairs together.
#[derive(Clone, Copy)]
pub struct GroupPlan {
    pub plan: Plan,
    /// Covers every pair.
    pub shape: Shape,
    pub count: usize,
    pub shares_query: bool,
    /// Whether the band is the planner's and not the user's, so that each result needs its proof.
    pub narrowed: bool,
    /// Set if the lanes hold these costs, negated, in place of scores.
    pub costs: Option<Costs>,
}

pub struct GroupPlanner<'a> {
    pub scheme: Scheme<'a, i64>,
    options: &'a Options,
    /// Bits that tell every letter apart from the others and from the lane kernel's padding.
    code_bits: u32,
    /// Where the pairs are global, and the scheme allows.
    costs: Option<Costs>,
    traced: bool,
    /// Whether the pairs are cells of a table of scores, so that many have the same query.
    pub has_shared_queries: bool,
    highest_code: u32,
    /// Rises with each pair for which a narrow band paid, and falls with each other one.
    narrow_band_credit: isize,
}

impl<'a> GroupPlanner<'a> {
    /// `None` if no pairs can share a vector under these settings.
    pub fn new(
        scoring: &'a Scoring,
        options: &'a Options,
        highest_code: u32,
        traced: bool,
    ) -> Option<Self> {
        let (Scoring::Integer(scorer), false) = (scoring, matches!(options.level, Level::Scalar))
        else {
            return None;
        };
        let scheme = scorer.scheme(options.mode, || highest_code).filter(Scheme::has_plain_gaps)?;
        let planner = Self {
            scheme,
            options,
            code_bits: u64::BITS - (u64::from(highest_code) + 2).leading_zeros(),
            costs: Costs::of(&scheme).filter(|_| options.is_plain_global()),
            traced,
            has_shared_queries: false,
            highest_code,
            narrow_band_credit: 2 * MAX_LANES as isize,
        };
        // Mirroring moves a band by an amount that differs from pair to pair.
        let bands_differ = planner.mirrors() && options.band.is_some();
        let is_extension = options.mode.start.is_anywhere() != options.mode.end.is_anywhere();
        (!bands_differ && !is_extension).then_some(planner)
    }

    /// Whether the kernels must see both sequences reversed.
    pub fn mirrors(&self) -> bool {
        self.traced && self.options.gaps_right
    }

    /// Whether a pair of these lengths may share a vector with others.
    #[inline]
    pub fn may_group(&self, rows: usize, columns: usize) -> bool {
        // A band in lanes is narrow, so it prunes as much as a pair would alone.
        let is_long = rows.min(columns) > MOST_LETTERS_TO_SHARE
            && self.options.band.is_none_or(|band| band.high.saturating_sub(band.low) > 64);
        let is_worth_pruning =
            is_long && (self.traced || self.options.is_plain_global() || !self.has_table());
        lanes::may_hold(rows, columns) && (!is_worth_pruning || self.is_forced())
    }

    /// Whether the lengths alone leave the cutoff within reach.
    #[inline]
    pub fn may_reach_cutoff(&self, rows: usize, columns: usize) -> bool {
        let least = self
            .options
            .least_score()
            .filter(|&least| least > 0 || self.options.mode != Mode::LOCAL);
        least.filter(|_| potential::fits(&self.scheme)).is_none_or(|least| {
            band_proof::band_for(&self.scheme, &self.options.shape(rows, columns), least).width()
                > 0
        })
    }

    /// The costs for the first attempt, an alignment without gaps, if it is to be made.
    pub fn gapless_costs(&self) -> Option<Costs> {
        self.costs.filter(|_| self.options.forced.kernel.is_none())
    }

    /// Neighbours in this order make good groups.
    pub fn sort_key(&self, pair: &Pending) -> Reverse<u64> {
        // The lane kernel takes no length of more than 21 bits.
        let (rows, columns) = (pair.query.len() as u64, pair.target.len() as u64);
        if self.groups_by_query() {
            return Reverse((pair.indices.0 as u64) << 21 | columns);
        }
        // Eight classes to each doubling.
        let class = |length: u32| u64::from((length as f32).to_bits() >> 20);
        let classes =
            pair.margin.map_or(0, |margin| class(margin) + 1) << 11 | class(columns as u32);
        Reverse(classes << 42 | rows << 21 | columns)
    }

    /// The cheapest way to solve the first pairs together, unless solving them singly beats it.
    pub fn for_pending(&self, pairs: &[Pending]) -> Option<GroupPlan> {
        let is_guess = pairs[0].margin.is_none();
        let may_narrow = self.options.band.is_none()
            && !self.groups_by_query()
            && (!is_guess || self.narrow_band_credit > 0);
        let whole = self.in_bits(pairs).or_else(|| self.in_lanes(pairs, false));
        let narrow = || self.guess_in_bytes(pairs).or_else(|| self.in_lanes(pairs, true));
        let narrow = may_narrow.then(narrow).flatten();
        if self.is_forced() {
            return narrow.or(whole);
        }

        let singly = |count: usize| {
            let cost = |pair: &Pending| {
                self.cost_alone(pair.query.len(), pair.target.len(), pair.least_bits)
            };
            pairs[..count].iter().map(cost).sum::<Steps>() / count
        };
        let each = |group: &GroupPlan| {
            let is_looked_up = self.has_table() && !group.shares_query;
            let shuffles =
                || lanes::shuffles_pairs(&self.scheme, group.plan.form, self.highest_code);
            let look_ups = if is_looked_up {
                cost::look_ups(&group.shape, group.plan.lanes(), shuffles())
            } else {
                0
            };
            (self.cost_together(&group.plan, &group.shape) + look_ups) / group.count
        };
        let whole = whole.filter(|whole| each(whole) < singly(whole.count));
        let narrow = narrow.filter(|narrow| {
            let otherwise = whole.as_ref().map_or_else(|| singly(narrow.count), each);
            each(narrow) * if is_guess { GUESS_GAIN } else { 1 } < otherwise
        });
        narrow.or(whole)
    }

    /// Takes note of the band that a narrow attempt has proven for a pair.
    pub fn learn_band(&mut self, shape: &Shape, proven: Band) {
        self.narrow_band_credit += if 4 * proven.width() < shape.rows { 1 } else { -1 };
    }

    /// How the first of some targets, of these falling lengths, meet one query after another, none
    /// of more than `rows` letters.
    pub fn for_targets(
        &self,
        rows: usize,
        lengths: impl Iterator<Item = usize> + Clone,
    ) -> Option<GroupPlan> {
        let shape = self.options.shape(rows.clamp(1, lanes::MOST_ROWS), lengths.clone().next()?);
        // How many fit the lanes, and their letters.
        let fill = |plan: &Plan| {
            let held =
                lengths.clone().take(plan.lanes()).take_while(|&length| lanes::may_hold(1, length));
            held.fold((0, 0), |(count, letters), length| (count + 1, letters + length))
        };
        let bits = self
            .bit_attempt(&shape.resized(1, shape.columns))
            .filter(|plan| self.bits_beat_bytes(shape.rows * fill(plan).1, shape.cells()));
        let plan = bits.or_else(|| self.lane_attempt(&shape, 0, true))?;
        let (count, letters) = fill(&plan);
        let pays = count > 0
            && self.pays_for_query(&plan, &shape, count, letters / count)
            && !self.has_outliers(&plan, &shape, lengths.clone().take(count));
        pays.then_some(GroupPlan { shares_query: true, ..GroupPlan::whole(plan, shape, count) })
    }

    /// Whether the first few of these falling lengths keep the other lanes idle for longer than they
    /// would take singly.
    fn has_outliers(
        &self,
        plan: &Plan,
        shape: &Shape,
        lengths: impl Iterator<Item = usize> + Clone,
    ) -> bool {
        let (whole, mut singly) = (self.cost_together(plan, shape), 0);
        let mut each_with_next = lengths.clone().zip(lengths.skip(1)).take(MOST_OUTLIERS);
        !self.is_forced()
            && each_with_next.any(|(length, next)| {
                singly += OUTLIER_CAUTION * self.cost_alone(shape.rows, length, 0);
                singly + self.cost_together(plan, &self.options.shape(shape.rows, next)) < whole
            })
    }

    /// Whether one query, in a table of `shape`, should meet `count` targets together.
    #[inline]
    pub fn takes_query(
        &self,
        plan: &Plan,
        shape: &Shape,
        count: usize,
        mean_length: usize,
    ) -> bool {
        self.may_group(shape.rows, shape.columns)
            && (plan.kernel != Kernel::LaneBits || shape.rows <= bit_lanes::MOST_LETTERS)
            && self.pays_for_query(plan, shape, count, mean_length)
    }

    #[inline]
    fn pays_for_query(&self, plan: &Plan, shape: &Shape, count: usize, mean_length: usize) -> bool {
        let singly = count * self.cost_alone(shape.rows, mean_length, 0);
        self.is_forced() || (count > 1 && self.cost_together(plan, shape) <= singly)
    }

    fn is_forced(&self) -> bool {
        self.options.forced.kernel.is_some_and(Kernel::is_for_batches)
    }

    fn has_table(&self) -> bool {
        matches!(self.scheme.substitution, Substitution::Table(_))
    }

    /// Few shuffles look up a table by two letters at once, so scores are best had by query.
    fn groups_by_query(&self) -> bool {
        self.has_table() && !self.traced && self.has_shared_queries
    }

    #[inline]
    fn cost_alone(&self, rows: usize, columns: usize, least_bits: u32) -> Steps {
        let shape = self.options.shape(rows, columns);
        cost::alone(&self.scheme, &shape, self.options.level, least_bits, self.traced)
    }

    #[inline]
    fn cost_together(&self, plan: &Plan, shape: &Shape) -> Steps {
        match plan.kernel {
            Kernel::LaneBits => cost::in_bit_lanes(shape.cells(), self.traced),
            _ => cost::in_lanes(shape, self.traced),
        }
    }

    fn bits_beat_bytes(&self, cells: usize, cells_of_largest: usize) -> bool {
        let in_bytes = cost::in_full_byte_lanes(cells, self.options.level);
        self.is_forced() || cost::in_bit_lanes(cells_of_largest, false) <= in_bytes
    }

    fn in_bits(&self, pairs: &[Pending]) -> Option<GroupPlan> {
        let lanes = self.bit_attempt(&self.options.shape(1, 1))?.lanes();
        let pairs = &pairs[..pairs.len().min(lanes)];
        let shape = self.covering_shape(pairs, false);
        let plan = self.bit_attempt(&shape)?;
        let cells = pairs.iter().map(|pair| pair.query.len() * pair.target.len()).sum();
        (self.bits_beat_bytes(cells, shape.cells()) && self.trace_fits(&plan, MOST_BIT_TRACE_BYTES))
            .then_some(GroupPlan::whole(plan, shape, pairs.len()))
    }

    fn in_lanes(&self, mut pairs: &[Pending], narrowed: bool) -> Option<GroupPlan> {
        let shares_query = self.groups_by_query();
        if shares_query {
            let same_query = |pair: &&Pending| pair.indices.0 == pairs[0].indices.0;
            pairs = &pairs[..pairs.iter().take(MAX_LANES).take_while(same_query).count()];
            if pairs.len() == 1 && !self.is_forced() {
                return None;
            }
        }
        let is_local = self.options.mode.start.is_anywhere();
        let mut bits = pairs[0].least_bits.max(if narrowed && is_local { 16 } else { 8 });
        // Wider lanes hold fewer pairs, which may then fit a smaller table.
        loop {
            let count = pairs.len().min(self.options.level.lanes(bits).max(1));
            let shape = self.covering_shape(&pairs[..count], narrowed);
            let plan = self.lane_attempt(&shape, bits, shares_query)?;
            if count <= plan.lanes() {
                let group =
                    GroupPlan { shares_query, narrowed, ..GroupPlan::whole(plan, shape, count) };
                return self.trace_fits(&plan, MOST_TRACE_BYTES).then_some(group);
            }
            bits = plan.lane_bits;
        }
    }

    /// A narrow band proves only small costs, and those fit a byte where scores do not. A lane that
    /// reaches its lowest value stays there.
    fn guess_in_bytes(&self, pairs: &[Pending]) -> Option<GroupPlan> {
        let (options, costs) = (self.options, self.costs?);
        if pairs[0].margin.is_some()
            || !allows(options, Kernel::Lanes)
            || options.forced.lane_bits > 8
        {
            return None;
        }
        let count = pairs.len().min(options.level.lanes(8));
        let shape = self.covering_shape(&pairs[..count], true);
        let provable = 2 * costs.open + costs.extend.saturating_mul(shape.band.width() as i64 + 1);
        let plan = attempt(&shape, options, Kernel::Lanes, Form::Global, 8);
        let fits = provable.max(costs.mismatch) <= i8::MAX.into()
            && self.code_bits <= 8
            && self.trace_fits(&plan, MOST_TRACE_BYTES);
        let group = GroupPlan::whole(plan, shape, count);
        fits.then_some(GroupPlan { narrowed: true, costs: Some(costs), ..group })
    }

    fn trace_fits(&self, plan: &Plan, cache_bytes: usize) -> bool {
        let wanted = if self.is_forced() { usize::MAX } else { cache_bytes };
        !self.traced || plan.traceback_bytes <= wanted.min(self.options.max_memory)
    }

    /// One pair to a lane, in lanes of at least `least_bits`.
    fn lane_attempt(&self, shape: &Shape, least_bits: u32, shares_query: bool) -> Option<Plan> {
        let (scheme, options) = (&self.scheme, self.options);
        let (range, absolute) = (ScoreRange::of(scheme, || self.code_bits), Form::absolute(shape));
        let padding_gains = shape.mode.end.is_anywhere()
            && matches!(scheme.substitution, Substitution::Equality { different: 1.., .. });
        if padding_gains || !allows(options, Kernel::Lanes) || !range.fits_scores(shape, 32) {
            return None;
        }
        let least_bits = least_bits.max(options.forced.lane_bits).max(range.code_bits);
        [8, 16, 32].into_iter().filter(|&bits| bits >= least_bits).find_map(|lane_bits| {
            // Differences step just outside a band, which does no harm if that is the planner's own.
            let takes_differences = shape.mode.keeps_to_borders()
                && (!shape.is_banded() || (options.band.is_none() && lane_bits == 8));
            let form = if takes_differences && range.fits_differences(lane_bits) {
                range.difference_form(lane_bits)
            } else {
                range.fits_scores(shape, lane_bits).then_some(absolute)?
            };
            let is_search = shares_query
                && (form, lane_bits) == (Form::Local, 8)
                && !shape.is_banded()
                && lanes::search_takes(scheme);
            let kernel = if is_search { Kernel::Search } else { Kernel::Lanes };
            Some(attempt(shape, options, kernel, form, lane_bits))
        })
    }

    /// One pair to a bit.
    fn bit_attempt(&self, shape: &Shape) -> Option<Plan> {
        let options = self.options;
        let applies = self.scheme.is_unit_cost()
            && options.mode.keeps_to_borders()
            && options.band.is_none()
            && allows(options, Kernel::LaneBits)
            && options.forced.lane_bits <= 8
            && shape.rows.max(shape.columns) <= bit_lanes::MOST_LETTERS;
        applies.then(|| attempt(shape, options, Kernel::LaneBits, Form::LinearDifference, 1))
    }

    fn covering_shape(&self, pairs: &[Pending], narrowed: bool) -> Shape {
        let options = self.options;
        let (mut rows, mut columns, mut band) = (0, 0, Band { low: 0, high: 0 });
        // Straying costs less where no gap leads there.
        let share = if options.mode == Mode::GLOBAL { 32 } else { 16 };
        for pair in pairs {
            (rows, columns) = (rows.max(pair.query.len()), columns.max(pair.target.len()));
            if narrowed {
                let shape = options.shape(pair.query.len(), pair.target.len());
                let margin =
                    pair.margin.map_or(2 + shape.columns / share, |margin| margin as usize);
                band = band.span(band_proof::band_with_margin(&shape, margin));
            }
        }
        let mode = if self.mirrors() { options.mode.mirrored() } else { options.mode };
        Shape::new(rows, columns, mode, if narrowed { Some(band) } else { options.band })
    }
}

impl GroupPlan {
    fn whole(plan: Plan, shape: Shape, count: usize) -> Self {
        Self { plan, shape, count, shares_query: false, narrowed: false, costs: None }
    }
}
