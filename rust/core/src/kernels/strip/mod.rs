//! The strip kernel: one pair, any mode, any size.
//!
//! The table is cut into horizontal strips of `4 * lanes` rows, and each strip is swept from left
//! to right with its whole frontier in registers. A lane owns four consecutive rows, one in each
//! of four vectors, and runs one column behind the lane above it:
//!
//! ```text
//!  lane 2   . . . . . x     At step t, the lane at depth d (0 is the top) fills its four cells
//!           . . . . . x     of column t - d, top to bottom. What it needs from the lane above
//!  lane 1   . . . . x       was computed one step earlier, and arrives by one shift.
//!           . . . . x
//!  lane 0   . . . x         (Three lanes of two rows are drawn.) Lane 0 is the bottom one, so
//!           . . . x         that a vector's target letters are consecutive in memory.
//! ```
//!
//! Only the row between two strips goes through memory. No cell is visited twice to fix up gaps,
//! so the speed depends on neither the letters nor the penalties.
//!
//! A [`StripSweeper`] knows how to sweep one strip, in lanes of numbers or of bits. Everything above it is
//! shared: which columns to sweep (`pruning`, `region`), on how many threads (`panels`), and the traceback,
//! which keeps no trace on the way out and sweeps again what the path crosses (`tiles`, `retrace`).

mod bits;
mod descent;
mod driver;
mod exits;
mod feed;
mod geometry;
mod layout;
mod panels;
mod profile;
mod pruning;
mod region;
mod retrace;
mod row;
mod sweep;
mod sweeper;
mod tiles;

use std::ops::Range;

pub use bits::{Bits, lanes_for as bit_lanes};
pub use driver::{proven_band, solve};
pub use geometry::{Geometry, ROOMY_BYTES};
use layout::Layout;
use row::Window;
pub use sweeper::Numbers;

use crate::error::Result;
use crate::kernels::recurrence::Peak;
use crate::kernels::traceback::Walker;
use crate::model::Codes;
use crate::runtime::simd::Lane;

/// Rows per lane. Four vectors of state, with their constants, fill the 16 registers of AVX2.
pub const ROWS_PER_LANE: usize = 4;

/// The most steps in one call of the hot loop, where their scores or results must stay in the L1 cache.
const SPAN_STEPS: usize = 64;

/// The cells of rows `top + 1 ..= top + height` and columns `first ..= last`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Strip {
    top: usize,
    height: usize,
    first: usize,
    last: usize,
    /// The lanes that hold its rows.
    lanes: usize,
    /// Whether the gap along its left boundary starts here, and not beside a strip above.
    opens_left_gap: bool,
}

impl Strip {
    fn bottom(&self) -> usize {
        self.top + self.height
    }

    /// A step is named by the column of the top lane.
    fn steps(&self) -> Range<usize> {
        self.first..self.last + self.lanes
    }
}

/// What a caller will read of a strip, besides a whole strip's last row.
#[derive(Clone, Copy, Default)]
pub struct Keep {
    last_column: bool,
    /// The scores of the last row, even of a short strip.
    last_row: bool,
}

/// The working memory of one sweep at a time.
pub trait StripSweeper<'a>: Sized {
    /// What a row between two strips holds for each column.
    type Lane: Lane;

    fn new(layout: &'a Layout<'a, Self::Lane>) -> Result<Self>;

    /// Turns to `strip`, leaving the frontier as it is.
    fn select(&mut self, strip: Strip, keep: Keep);

    /// Puts the frontier at the left of the strip, below the row in `above`. The column before is
    /// its left boundary, or else the last column in the frontier `left`.
    fn rewind(&mut self, above: &Window<Self::Lane>, left: Option<&[Self::Lane]>);

    /// Sweeps `steps`, which go on from the frontier.
    fn advance(&mut self, steps: Range<usize>, row: &mut Window<Self::Lane>);

    /// Sweeps `steps` with a trace, and walks back until the path leaves them.
    fn walk(
        &mut self,
        steps: Range<usize>,
        row: &mut Window<Self::Lane>,
        walker: &mut Walker,
    ) -> Result<()>;

    fn frontier(&self) -> &[Self::Lane];
    fn frontier_mut(&mut self) -> &mut [Self::Lane];

    /// What `row` of the strip holds in the last column that `frontier` has reached.
    fn held_in_column(&self, frontier: &[Self::Lane], row: usize) -> Self::Lane;

    /// The deletion that `row` hands on from the last column that its own frontier has reached.
    fn gap_in_column(&self, row: usize) -> Self::Lane;

    /// The best cell so far, in the local form.
    fn peak(&self) -> Option<&Peak<Self::Lane>>;
    fn peak_mut(&mut self) -> Option<&mut Peak<Self::Lane>>;
}

type Number<'a, S> = <<S as StripSweeper<'a>>::Lane as Lane>::Number;

/// Where row `row` of a strip lies among its four vectors.
#[inline(always)]
fn entry_of_row(row: usize, lanes: usize) -> usize {
    (row % ROWS_PER_LANE) * lanes + (lanes - 1 - row / ROWS_PER_LANE)
}

/// Fills four vectors with `value_of(row)` for the first `rows` rows, and `padding` for the others.
#[inline(always)]
fn spread_rows<T: Copy>(
    rows: usize,
    lanes: usize,
    out: &mut [T],
    padding: T,
    value_of: impl Fn(usize) -> T,
) {
    for (k, vector) in out.chunks_exact_mut(lanes).take(ROWS_PER_LANE).enumerate() {
        for (depth, entry) in vector.iter_mut().rev().enumerate() {
            let row = depth * ROWS_PER_LANE + k;
            *entry = if row < rows { value_of(row) } else { padding };
        }
    }
}

/// [`spread_rows`] for values that depend on each row's letter.
#[inline(always)]
fn spread_letters<T: Copy>(
    query: Codes,
    lanes: usize,
    out: &mut [T],
    padding: T,
    value_of: impl Fn(u32) -> T,
) {
    match query {
        Codes::Narrow(codes) => {
            // A lane's letters are read as one word, which lets the loop run on vectors.
            let (whole_lanes, rest) = codes.as_chunks::<ROWS_PER_LANE>();
            for (k, vector) in out.chunks_exact_mut(lanes).take(ROWS_PER_LANE).enumerate() {
                let (below, whole) = vector.split_at_mut(lanes - whole_lanes.len());
                for (entry, &letters) in whole.iter_mut().zip(whole_lanes.iter().rev()) {
                    *entry = value_of(u32::from_le_bytes(letters) >> (8 * k) & 0xFF);
                }
                below.fill(padding);
                if let Some(&code) = rest.get(k) {
                    below[below.len() - 1] = value_of(code.into());
                }
            }
        }
        Codes::Wide(codes) => {
            spread_rows(codes.len(), lanes, out, padding, |row| value_of(codes[row]))
        }
    }
}
