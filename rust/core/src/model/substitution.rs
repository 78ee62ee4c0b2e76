//! What a pair of letters scores.

use std::hint::select_unpredictable;

use crate::error::{Error, Result};
use crate::runtime::{Number, memory};

/// `T` is a [`Table`], or a reference to one.
#[derive(Clone, Copy, Debug)]
pub enum Substitution<N, T = Table<N>> {
    /// Equal codes score `same`, all others `different`.
    Equality {
        same: N,
        different: N,
    },
    Table(T),
}

#[derive(Clone, Debug)]
pub struct Table<N> {
    values: Vec<N>,
    pub(crate) columns: usize,
    /// Codes below this one mean the same letter in query and target.
    shared: u32,
    /// The same values where all fit a byte, padded so that any row can be read as a short row.
    bytes: Option<Vec<i8>>,
    /// Over this many of the first codes, the scores are one match and one mismatch.
    uniform_codes: usize,
}

impl<N> Table<N> {
    /// A row of at most this many bytes can be indexed by a vector shuffle.
    pub(crate) const SHORT_ROW: usize = 32;

    pub(crate) fn rows(&self) -> usize {
        self.values.len().checked_div(self.columns).unwrap_or(0)
    }

    #[inline(always)]
    pub(crate) fn row(&self, query_code: u32) -> &[N] {
        &self.values[query_code as usize * self.columns..][..self.columns]
    }

    pub(crate) fn fits_bytes(&self) -> bool {
        self.bytes.is_some()
    }

    /// One row as bytes, followed by enough other values to fill a short row.
    #[inline(always)]
    pub(crate) fn byte_row(&self, query_code: u32) -> &[i8] {
        let bytes = self.bytes.as_deref().expect("callers check fits_bytes");
        &bytes[query_code as usize * self.columns..]
    }
}

impl<N: Number> Substitution<N> {
    /// Codes `q` and `t` score `values[q * columns + t]`, and are one letter if `q == t < shared`.
    pub fn table(values: Vec<N>, columns: usize, shared: u32) -> Result<Self> {
        if !values.len().is_multiple_of(columns) {
            let count = values.len();
            return Err(Error::Invalid(format!("{count} scores do not fill rows of {columns}")));
        }
        let mut bytes = None;
        if values.iter().all(|value| value.to_byte().is_some()) {
            let (own, padding) = (values.iter(), [0; Table::<()>::SHORT_ROW]);
            let own = own.map(|value| value.to_byte().unwrap_or_default());
            bytes = Some(memory::collect(own.chain(padding))?);
        }
        let size = columns.min(values.len() / columns.max(1)).min(shared as usize);
        let is_uniform = |&code: &usize| {
            let [row, column] = [(columns, 1), (1, columns)]
                .map(|(own, other)| (0..code).all(|x| values[code * own + x * other] == values[1]));
            row && column && values[code * columns + code] == values[0]
        };
        let uniform_codes = (0..size).take_while(is_uniform).count();
        Ok(Self::Table(Table { values, columns, shared, bytes, uniform_codes }))
    }

    #[inline(always)]
    pub(crate) fn borrowed(&self) -> Substitution<N, &Table<N>> {
        match self {
            &Self::Equality { same, different } => Substitution::Equality { same, different },
            Self::Table(table) => Substitution::Table(table),
        }
    }

    /// `(min(0, lowest finite score), max(0, highest score))`.
    pub(super) fn extremes(&self) -> Result<(N, N)> {
        let values = match self {
            Self::Equality { same, different } => &[*same, *different][..],
            Self::Table(table) => &table.values,
        };
        // Several running extremes, so that a large table does not wait on one.
        let (mut lowest, mut highest, mut is_usable) = ([N::ZERO; 8], [N::ZERO; 8], true);
        for values in values.chunks(8) {
            for ((&value, lowest), highest) in values.iter().zip(&mut lowest).zip(&mut highest) {
                let is_forbidden = value.approximate() == f64::NEG_INFINITY;
                is_usable &= value.approximate() < f64::INFINITY;
                *lowest = select_unpredictable((value < *lowest) & !is_forbidden, value, *lowest);
                *highest = select_unpredictable(value > *highest, value, *highest);
            }
        }
        if !is_usable {
            return Err(Error::Invalid("a substitution score is NaN or infinitely good".into()));
        }
        Ok((
            lowest.into_iter().fold(N::ZERO, |a, b| if b < a { b } else { a }),
            highest.into_iter().fold(N::ZERO, |a, b| if b > a { b } else { a }),
        ))
    }

    /// A `clone` that fails with an error if memory runs out.
    pub(super) fn copied(&self) -> Result<Self> {
        let Self::Table(table) = self else { return Ok(self.clone()) };
        Self::table(memory::copied(&table.values)?, table.columns, table.shared)
    }

    /// What `change` makes of each score.
    pub(crate) fn map(&self, change: impl Fn(N) -> f64) -> Result<Substitution<f64>> {
        match self {
            &Self::Equality { same, different } => {
                Ok(Substitution::Equality { same: change(same), different: change(different) })
            }
            Self::Table(table) => {
                let values = memory::collect(table.values.iter().copied().map(change))?;
                Substitution::table(values, table.columns, table.shared)
            }
        }
    }

    /// The scores once query and target have changed places.
    pub(super) fn transposed(&self) -> Result<Self> {
        let Self::Table(table) = self else { return Ok(self.clone()) };
        let mut values = memory::with_capacity(table.values.len())?;
        for column in 0..table.columns {
            values.extend(table.values.iter().skip(column).step_by(table.columns));
        }
        Self::table(values, table.rows(), table.shared)
    }
}

impl<N: Copy> Substitution<N, &Table<N>> {
    #[inline(always)]
    pub(crate) fn score(self, query_code: u32, target_code: u32) -> N {
        match self {
            Self::Equality { same, .. } if query_code == target_code => same,
            Self::Equality { different, .. } => different,
            Self::Table(table) => table.row(query_code)[target_code as usize],
        }
    }

    /// The match and the mismatch of a table that has no other scores up to `highest_code()`.
    #[inline]
    pub(crate) fn as_equality(self, highest_code: impl Fn() -> u32) -> Option<(N, N)> {
        let Self::Table(table) = self else { return None };
        (table.uniform_codes > 1 && (highest_code() as usize) < table.uniform_codes)
            .then(|| (table.values[0], table.values[1]))
    }

    /// Whether some letters score by being equal or not: all, or at least the four first of a table.
    pub(crate) fn may_compare_letters(self) -> bool {
        matches!(self, Self::Equality { .. }) || self.as_equality(|| 3).is_some()
    }

    /// Equal codes below this one are the same letter.
    pub(crate) fn shared_codes(self) -> u32 {
        match self {
            Self::Equality { .. } => u32::MAX,
            Self::Table(table) => table.shared,
        }
    }

    /// How many query codes and target codes there are, if there is a limit.
    pub(crate) fn shape(self) -> Option<(usize, usize)> {
        match self {
            Self::Equality { .. } => None,
            Self::Table(table) => Some((table.rows(), table.columns)),
        }
    }
}
