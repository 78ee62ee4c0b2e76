//! Moving the columns of a front along the matches that follow them.

use crate::model::matching::common_prefix;
use crate::runtime::simd::ones;

/// The long runs of matches that a front has slid along.
#[derive(Default)]
pub struct LongRuns {
    pub letters: usize,
    /// The greatest `weights[0] * i + weights[1] * j` after one.
    pub furthest: usize,
}

impl LongRuns {
    #[inline(always)]
    pub fn add(&mut self, more: Self) {
        self.letters += more.letters;
        self.furthest = self.furthest.max(more.furthest);
    }
}

/// Moves the changed columns of a front, which starts on `diagonal`, along their matches.
#[inline(never)]
pub fn slide(
    query: &[u8],
    target: &[u8],
    front: &mut [i32],
    diagonal: isize,
    changed: u64,
    weights: [usize; 2],
) -> LongRuns {
    let word = |letters: &[u8], at: usize| {
        let (bytes, _) = letters.get(at..at + 8)?.split_first_chunk()?;
        Some(u64::from_le_bytes(*bytes))
    };
    let mut runs = LongRuns::default();
    for x in ones(changed) {
        let j = front[x] as u32 as usize;
        let i = (j as isize - diagonal - x as isize) as u32 as usize;
        if let Some(a) = word(query, i)
            && let Some(b) = word(target, j)
            && a != b
        {
            front[x] += (a ^ b).trailing_zeros() as i32 / 8;
        } else if let Some((query, target)) = query.get(i..).zip(target.get(j..)) {
            let length = long_run(query, target);
            front[x] += length as i32;
            runs.letters += length;
            runs.furthest =
                runs.furthest.max(weights[0] * (i + length) + weights[1] * (j + length));
        }
    }
    runs
}

/// Kept out of the loop over diagonals, whose registers it would crowd.
#[cold]
#[inline(never)]
fn long_run(query: &[u8], target: &[u8]) -> usize {
    common_prefix(query, target)
}
