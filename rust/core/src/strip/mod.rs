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
//! A traceback keeps no trace on the way out. It saves the frontier and the row above at the start
//! of each tile of steps, and on the way back fills again only the tiles that the path crosses.

mod driver;
mod feed;
mod layout;
mod profile;
mod row;
mod sweep;
mod sweeper;
mod tiles;

pub use driver::{align, best_end, traceback_bytes};

use crate::Codes;

/// Rows per lane. Four vectors of state, with their constants, fill the 16 registers of AVX2.
pub const ROWS_PER_LANE: usize = 4;

/// The most steps in one call of the hot loop. Their scores, when tabulated, stay in the L1 cache.
const PIECE_STEPS: usize = 64;

/// The cells of rows `top + 1 ..= top + height` and columns `first ..= last`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Strip {
    top: usize,
    height: usize,
    first: usize,
    last: usize,
}

impl Strip {
    fn bottom(&self) -> usize {
        self.top + self.height
    }

    /// A step is named by the column of the top lane.
    fn steps(&self) -> std::ops::Range<usize> {
        self.first..self.last + self.height.div_ceil(ROWS_PER_LANE)
    }
}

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
            spread_rows(codes.len(), lanes, out, padding, |row| value_of(codes[row].into()))
        }
        Codes::Wide(codes) => {
            spread_rows(codes.len(), lanes, out, padding, |row| value_of(codes[row]))
        }
    }
}
