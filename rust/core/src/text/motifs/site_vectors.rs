//! The table around one site, where its diagonals fit one vector of bytes.

use super::Alphabet;
use crate::runtime::simd::{I8s, I8x16, Isa, Level, MAX_LANES, Vector, dispatch};

/// A cost is this many times the edits, plus the gaps that break ties.
pub const EDIT: i8 = 8;
pub const UNREACHABLE: i8 = i8::MAX;
pub const MOST_ROWS: usize = 64;

pub struct Site<'a> {
    pub alphabet: &'a Alphabet,
    /// In the direction of reading.
    pub motif: &'a [u8],
    /// From that of the first diagonal in the first row, with a whole vector for the last row.
    pub codes: &'a [i8],
    pub gap: i8,
    pub limit: usize,
    pub width: usize,
}

/// For each diagonal, a cost and the diagonal on which its path starts.
pub type SiteRow = [[i8; MAX_LANES]; 2];

/// Whether a table of these sizes fits.
pub fn takes(level: Level, rows: usize, width: usize, limit: usize) -> bool {
    rows <= MOST_ROWS && width <= level.lanes(8) && limit < EDIT as usize
}

/// Turns the first row into the last. Costs beyond the limit may come out too high.
pub fn fill(level: Level, site: &Site, row: &mut SiteRow) {
    fn on<I: Isa>(isa: I, site: &Site, row: &mut SiteRow) {
        if site.width <= 16 {
            fill_in::<I8x16<I>>(isa.token(), site, row);
        } else {
            fill_in::<I8s<I>>(isa.token(), site, row);
        }
    }
    let level = if site.width <= 16 { level.up_to_256_bits() } else { level };
    dispatch!(level, on(site, row));
}

fn fill_in<V: Vector<Lane = i8>>(token: V::Token, site: &Site, row: &mut SiteRow) {
    V::enter(
        token,
        #[inline(always)]
        || {
            let (zero, nowhere) = (V::splat(token, 0), V::splat(token, UNREACHABLE));
            let (edit, gap) = (V::splat(token, EDIT), V::splat(token, site.gap));
            let (mut costs, mut starts) = (V::load(token, &row[0]), V::load(token, &row[1]));
            for (&wanted, codes) in site.motif.iter().zip(site.codes.windows(V::LANES)) {
                let pairs = if site.alphabet.is_literal(wanted.into()) {
                    V::select(
                        V::load(token, codes).equals(V::splat(token, wanted as i8)),
                        zero,
                        edit,
                    )
                } else {
                    let mut pairs = [EDIT; MAX_LANES];
                    for (pair, &code) in pairs.iter_mut().zip(&codes[..site.width]) {
                        *pair *=
                            i8::from(!site.alphabet.accepts(wanted.into(), (code as u8).into()));
                    }
                    V::load(token, &pairs)
                };
                let (paired, above) =
                    (costs.add_clamped(pairs), costs.shift_down(nowhere).add_clamped(gap));
                starts = V::select(paired.exceeds(above), starts.shift_down(zero), starts);
                costs = paired.min(above);
                // Each round doubles the length that a gap along the row can have. The shortest wins a tie.
                for letters in [1, 2, 4] {
                    if letters <= site.limit {
                        let (mut left, mut left_starts) = (costs, starts);
                        for _ in 0..letters {
                            (left, left_starts) =
                                (left.shift_up(nowhere), left_starts.shift_up(zero));
                        }
                        left = left.add_clamped(V::splat(token, letters as i8 * site.gap));
                        starts = V::select(costs.exceeds(left), left_starts, starts);
                        costs = costs.min(left);
                    }
                }
            }
            costs.store(&mut row[0]);
            starts.store(&mut row[1]);
        },
    );
}
