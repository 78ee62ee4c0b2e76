//! One cell of Gotoh's recurrence, in the forms that the kernels share.
//!
//! ```text
//! H(i, j)   = max(H(i-1, j-1) + s(i, j), I(i, j), D(i, j))
//! I(i+1, j) = max(I(i, j) - extend, H(i, j) - open - extend)
//! D(i, j+1) = max(D(i, j) - extend, H(i, j) - open - extend)
//! ```
//!
//! A kernel decides which cells share a vector; a [`Recurrence`] decides what the lanes hold.

mod absolute;
mod difference;
mod peak;

pub use absolute::{Absolute, local_zero};
pub use difference::Difference;
pub use peak::Peak;

use crate::Scheme;
use crate::scoring::Number;
use crate::simd::{Lane, Vector};

/// What a cell hands to its neighbour on the right (`H`, `D`) or below (`H`, `I`).
#[derive(Clone, Copy)]
pub struct Edge<V> {
    pub score: V,
    pub gap: V,
}

#[derive(Clone, Copy)]
pub struct Cell<V> {
    pub right: Edge<V>,
    pub bottom: Edge<V>,
    /// See [`crate::traceback::flag`]. Computed only if a kernel reads it.
    pub flags: V,
}

pub trait Recurrence<V: Vector>: Copy {
    const FORM: Form;

    fn new(token: V::Token, gaps: Gaps<V::Lane>) -> Self;

    /// `corner` is the score diagonally before; differences do not need it.
    ///
    /// Cells of a column wait on each other through `top.gap`, so that path is kept two operations
    /// long: the next insertion is opened from the best score *without* this one, which is enough
    /// because extending it is never worse than opening again.
    fn cell(&self, substitution: V, corner: V, left: Edge<V>, top: Edge<V>) -> Cell<V>;
}

/// Names a [`Recurrence`] at run time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// Differences, with no cost to open a gap.
    LinearDifference,
    AffineDifference,
    Global,
    Local,
}

impl Form {
    pub const fn is_difference(self) -> bool {
        matches!(self, Self::LinearDifference | Self::AffineDifference)
    }

    /// Whether [`Edge::gap`] means anything.
    pub const fn has_gaps(self) -> bool {
        !matches!(self, Self::LinearDifference)
    }

    /// What this form wants added to every substitution score.
    pub fn bias<N: Number>(self, scheme: &Scheme<N>) -> N {
        if self.is_difference() { scheme.gap_extend.times(2) } else { N::ZERO }
    }
}

#[derive(Clone, Copy)]
pub struct Gaps<T> {
    pub open: T,
    pub extend: T,
}

impl<T: Lane> Gaps<T> {
    pub fn of(scheme: &Scheme<T::Number>) -> Self {
        Self { open: T::from_number(scheme.gap_open), extend: T::from_number(scheme.gap_extend) }
    }
}

/// `flag` in the lanes of `mask`, and 0 in the others.
#[inline(always)]
fn flag_if<V: Vector>(token: V::Token, mask: V::Mask, flag: u8) -> V {
    let zero = V::splat(token, V::Lane::default());
    V::select(mask, V::splat(token, V::Lane::from_small(flag.into())), zero)
}
