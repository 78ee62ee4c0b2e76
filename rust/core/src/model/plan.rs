//! What a kernel is told: which one runs, and in what lanes.

use crate::model::{Band, Shape};
use crate::runtime::simd::Level;

/// A family of kernels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kernel {
    /// Strips of differences: paths from border to border.
    StripDifference,
    /// Strips of scores: anything.
    StripAbsolute,
    /// Strips of bit vectors: the same under unit costs.
    StripBits,
    /// The same three, over only the cells that a cheap pass and the bounds cannot rule out.
    PrunedDifference,
    PrunedAbsolute,
    PrunedBits,
    /// Unit costs on a table so small that a column is one word.
    Word,
    /// Global pairs of one length that differ too little for a gap to pay. It may give up.
    Gapless,
    /// A short sequence against only those parts of a long one that its k-mers cannot rule out.
    Windows,
    /// Near-identical pairs. It is tried first, and gives up if they are not.
    Wavefront,
    /// Similar pairs, cut at the matches that every optimal path takes. It may give up.
    Anchored,
    /// A narrow band in registers.
    Band,
    /// One pair to a lane: batches only.
    Lanes,
    /// The leaner loop of [`Kernel::Lanes`] for the local scores of one query in bytes.
    Search,
    /// One pair to a bit: batches under unit costs only.
    LaneBits,
    /// One cell at a time: any gap cost.
    General,
}

impl Kernel {
    /// Forcing [`Kernel::Lanes`] allows [`Kernel::Search`] too.
    pub const FORCIBLE: [Self; 14] = [
        Self::StripDifference,
        Self::StripAbsolute,
        Self::StripBits,
        Self::PrunedDifference,
        Self::PrunedAbsolute,
        Self::PrunedBits,
        Self::Word,
        Self::Windows,
        Self::Wavefront,
        Self::Anchored,
        Self::Band,
        Self::Lanes,
        Self::LaneBits,
        Self::General,
    ];

    /// Whether this is a strip kernel of bit vectors.
    pub(crate) fn is_bits(self) -> bool {
        matches!(self, Self::StripBits | Self::PrunedBits)
    }

    pub(crate) fn is_for_batches(self) -> bool {
        matches!(self, Self::Lanes | Self::Search | Self::LaneBits)
    }

    pub(crate) fn is_pruned(self) -> bool {
        matches!(self, Self::PrunedDifference | Self::PrunedAbsolute | Self::PrunedBits)
    }

    /// The kernel that sweeps the whole table in the same lanes.
    pub(crate) fn unpruned(self) -> Self {
        match self {
            Self::PrunedDifference => Self::StripDifference,
            Self::PrunedAbsolute => Self::StripAbsolute,
            Self::PrunedBits => Self::StripBits,
            other => other,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::StripDifference => "strip-difference",
            Self::StripAbsolute => "strip-absolute",
            Self::StripBits => "strip-bits",
            Self::PrunedDifference => "pruned-difference",
            Self::PrunedBits => "pruned-bits",
            Self::PrunedAbsolute => "pruned-absolute",
            Self::Word => "word",
            Self::Gapless => "gapless",
            Self::Windows => "windows",
            Self::Wavefront => "wavefront",
            Self::Anchored => "anchored",
            Self::Band => "band",
            Self::Lanes => "lanes",
            Self::Search => "search",
            Self::LaneBits => "lane-bits",
            Self::General => "general",
        }
    }
}

/// The unit of cost: the time of one vector of cells in the lane kernel.
pub type Steps = usize;

/// One attempt at a problem.
#[derive(Clone, Copy, Debug)]
pub struct Plan {
    pub kernel: Kernel,
    pub level: Level,
    pub lane_bits: u32,
    /// What a traceback keeps, beyond memory linear in the lengths.
    pub traceback_bytes: usize,
    pub(crate) form: Form,
    pub(crate) has_two_pieces: bool,
    /// A band that the kernel proves for itself. Only `explain` fills this in.
    pub proven_band: Option<Band>,
    /// The kernel gives up once it has spent this much, or sees that it will.
    pub(crate) budget: Option<Steps>,
    pub(crate) threads: usize,
    /// Lower scores are of no interest, so a kernel may find no path instead.
    pub(crate) least_score: Option<i64>,
    /// Whether that score is as good a bound as a search for a path would find in the time.
    pub(crate) is_cutoff_near: bool,
    pub(crate) tile_steps: Option<usize>,
    pub(crate) lanes: usize,
}

impl Plan {
    pub fn lanes(&self) -> usize {
        self.lanes
    }

    /// Whether it sweeps a little beyond the band, which differences cannot keep to. The attempt
    /// gives up if its path leaves the band.
    pub(crate) fn overshoots(&self, shape: &Shape) -> bool {
        shape.is_banded() && self.form.is_difference()
    }

    /// Whether a test wants every block size small, so that short input crosses each boundary.
    pub(crate) fn has_small_blocks(&self) -> bool {
        self.tile_steps.is_some()
    }
}

/// What the lanes of a kernel hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// Differences, with no cost to open a gap.
    LinearDifference,
    AffineDifference,
    /// Scores, where paths run from border to border.
    Global,
    /// Scores with a floor, and the best cell so far, where paths start or end anywhere.
    Local,
}

impl Form {
    pub const fn is_difference(self) -> bool {
        matches!(self, Self::LinearDifference | Self::AffineDifference)
    }
}
