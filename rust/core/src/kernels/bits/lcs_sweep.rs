//! The length of a longest common subsequence of long sequences, a few words of rows to each lane.
//!
//! A word needs the carry of the word above in the same column, so each lane runs one column
//! behind the next higher one. A strip has the lanes of several vectors, which gives the CPU
//! independent work while a carry changes lanes.
//!
//! Every lane thus needs the matches of a different letter. In place of a look-up, letters are
//! compared a bit at a time: plane `k` has bit `k` of each row's code, and for each column that
//! bit spread over a word, so one load serves the staggered lanes. Columns are taken a block at a
//! time, which keeps their planes in cache and memory linear whatever the alphabet.
//!
//! A strip that skips a block is as if nothing matched there. A first pass along the diagonal finds
//! some common subsequence, and the second skips the blocks that no longer one can cross.

use std::ops::Range;

use super::ones_in_rows;
use crate::error::Result;
use crate::kernels::bits::lcs;
use crate::model::Codes;
use crate::runtime::memory::Aligned;
use crate::runtime::simd::{Isa, Level, U64s, Words, dispatch};
use crate::runtime::{Progress, memory};

const VECTORS: usize = 3;
/// Consecutive words in one lane. They share a column, so a carry passes without a shuffle.
const DEPTH: usize = 2;

/// How the table is cut up. Any values give the same length.
#[derive(Clone, Copy)]
pub struct Blocking {
    pub block_columns: usize,
    /// With fewer strips, the first pass costs more than it saves.
    pub fewest_strips_to_prune: usize,
}

pub fn lcs_length(rows: Codes, columns: Codes, level: Level, progress: &Progress) -> Result<usize> {
    let blocking = Blocking { block_columns: 1024, fewest_strips_to_prune: 8 };
    lcs_length_with(blocking, rows, columns, level, progress)
}

pub fn lcs_length_with(
    blocking: Blocking,
    rows: Codes,
    columns: Codes,
    level: Level,
    progress: &Progress,
) -> Result<usize> {
    fn in_vectors<I: Isa>(
        isa: I,
        pair: &CommonLetters,
        blocking: Blocking,
        progress: &Progress,
    ) -> Result<usize> {
        sweep_table::<U64s<I>>(isa.token(), pair, blocking, progress)
    }
    let pair = CommonLetters::of(rows, columns)?;
    match level {
        Level::Scalar => sweep_table::<u64>((), &pair, blocking, progress),
        _ => dispatch!(level, in_vectors(&pair, blocking, progress)),
    }
}

/// A pair without the letters that only one side has, and with the rest numbered from 0.
struct CommonLetters {
    rows: Vec<u32>,
    columns: Vec<u32>,
    /// The bits of a code.
    planes: usize,
}

impl CommonLetters {
    fn of(rows: Codes, columns: Codes) -> Result<Self> {
        let (rows, columns) = (RankedLetters::of(rows)?, RankedLetters::of(columns)?);
        let (mut shared, in_columns) = (rows.sorted_letters()?, columns.sorted_letters()?);
        shared.retain(|letter| in_columns.binary_search(letter).is_ok());
        Ok(Self {
            rows: rows.indices_in(&shared),
            columns: columns.indices_in(&shared),
            planes: shared.len().next_power_of_two().ilog2().max(1) as usize,
        })
    }
}

/// The distinct letters of a sequence, and the index among them of each of its letters.
struct RankedLetters {
    letters: Vec<u32>,
    ranks: Vec<u32>,
}

impl RankedLetters {
    fn of(codes: Codes) -> Result<Self> {
        let (mut letters, mut ranks) = (Vec::new(), Vec::new());
        codes.rank_into(&mut letters, &mut ranks)?;
        Ok(Self { letters, ranks })
    }

    fn sorted_letters(&self) -> Result<Vec<u32>> {
        let mut sorted = memory::copied(&self.letters)?;
        sorted.sort_unstable();
        Ok(sorted)
    }

    /// The index of each letter in the sorted `alphabet`, leaving out those that have none.
    fn indices_in(self, alphabet: &[u32]) -> Vec<u32> {
        const ABSENT: u32 = u32::MAX;
        let Self { letters: mut indices, mut ranks } = self;
        for letter in &mut indices {
            *letter = alphabet.binary_search(letter).map_or(ABSENT, |index| index as u32);
        }
        ranks.retain_mut(|rank| {
            *rank = indices[*rank as usize];
            *rank != ABSENT
        });
        ranks
    }
}

/// Some columns, with a margin on either side for the lanes that are yet to start or are done.
struct ColumnBlock {
    /// The lanes of a strip.
    lanes: usize,
    /// The steps that take every lane through every column.
    steps: usize,
    /// All ones in the margins, where nothing matches and so nothing changes.
    outside: Vec<u64>,
    /// One after the other, each as long as `outside`.
    planes: Vec<u64>,
    /// What the strip above carried out of each column.
    carries: Vec<u64>,
}

impl ColumnBlock {
    fn new(lanes: usize, block_columns: usize, pair: &CommonLetters) -> Result<Self> {
        let width = pair.columns.len().min(block_columns) + 3 * lanes;
        Ok(Self {
            lanes,
            steps: 0,
            outside: memory::filled(0, width)?,
            planes: memory::filled(0, width * pair.planes)?,
            carries: memory::filled(0, width)?,
        })
    }

    fn load(&mut self, codes: &[u32]) {
        let margin = self.lanes - 1;
        self.steps = margin + codes.len();
        self.outside.fill(u64::MAX);
        self.outside[margin..self.steps].fill(0);
        self.carries.fill(0);
        for (bit, plane) in self.planes.chunks_exact_mut(self.outside.len()).enumerate() {
            for (word, code) in plane[margin..].iter_mut().zip(codes) {
                *word = u64::from(code >> bit & 1).wrapping_neg();
            }
        }
    }
}

fn sweep_table<W: Words<Word = u64>>(
    token: W::Token,
    pair: &CommonLetters,
    Blocking { block_columns, fewest_strips_to_prune }: Blocking,
    progress: &Progress,
) -> Result<usize> {
    let (rows, columns, lanes) = (pair.rows.len(), pair.columns.len(), VECTORS * W::LANES);
    let (words, height) = (DEPTH * lanes, 64 * DEPTH * lanes);
    let (row_planes, strips) = (row_planes(pair, lanes)?, rows.div_ceil(height));
    let mut block = ColumnBlock::new(lanes, block_columns, pair)?;
    // `choose` gets a block's first column and the column before it. Its ranges may only move down.
    let mut sweep = |choose: &mut dyn FnMut(usize, &[u64]) -> Range<usize>| {
        let mut flat = memory::filled(u64::MAX, strips * words)?;
        for (index, codes) in pair.columns.chunks(block_columns).enumerate() {
            block.load(codes);
            for strip in choose(index * block_columns, &flat) {
                let flat = &mut flat[strip * words..][..words];
                let planes = &row_planes[strip * words * pair.planes..];
                W::enter(
                    token,
                    #[inline(always)]
                    // With a constant, the loop over the planes of a nucleotide unrolls.
                    || match pair.planes {
                        2 => sweep_strip::<W>(token, flat, planes, 2, &mut block),
                        3 => sweep_strip::<W>(token, flat, planes, 3, &mut block),
                        count => sweep_strip::<W>(token, flat, planes, count, &mut block),
                    },
                );
                progress.tick(height * codes.len())?;
            }
        }
        let in_order = |word: usize| flat[word / words * words + index_in_strip(word, lanes)];
        Ok(rows - ones_in_rows((0..flat.len()).map(in_order), rows))
    };
    if strips < fewest_strips_to_prune {
        return sweep(&mut |_, _| 0..strips);
    }

    // The first pass stays near the diagonal.
    let lower_bound = sweep(&mut |j, _| {
        let row_at = |j: usize| (j as f64 / columns as f64 * rows as f64) as usize;
        let (top, bottom) = (row_at(j), row_at(j + block_columns));
        let margin = block_columns / 8 + rows / 256;
        top.saturating_sub(margin) / height..(bottom + margin).div_ceil(height).min(strips)
    })?;
    // The second fills only `live`, the strips that a path of `lower_bound` matches can cross.
    // `above_live` is the length gained in the strips above them.
    let (mut live, mut above_live) = (0..0, 0);
    sweep(&mut |j, flat| {
        let gain_in = |strip: usize| -> usize {
            flat[strip * words..][..words].iter().map(|word| word.count_zeros() as usize).sum()
        };
        // A path needs enough columns left at the top, and enough rows left at the bottom.
        while live.start < live.end && above_live + gain_in(live.start) + columns - j < lower_bound
        {
            above_live += gain_in(live.start);
            live.start += 1;
        }
        let at_bottom = above_live + live.clone().map(gain_in).sum::<usize>() + block_columns;
        live.end =
            ((at_bottom + rows).saturating_sub(lower_bound) / height + 1).clamp(live.end, strips);
        live.clone()
    })
}

/// A strip is stored by depth, then by lane, and its first words of rows are in its last lane.
fn index_in_strip(word: usize, lanes: usize) -> usize {
    word % DEPTH * lanes + (lanes - 1 - word / DEPTH % lanes)
}

/// By strip, then by plane.
/// Carries only go down, so it does not matter what the rows beyond the last one match.
fn row_planes(pair: &CommonLetters, lanes: usize) -> Result<Aligned<u64>> {
    let height = DEPTH * lanes;
    let strips = pair.rows.len().div_ceil(64 * height);
    let mut planes = Aligned::filled(0, strips * pair.planes * height)?;
    for (word, codes) in pair.rows.chunks(64).enumerate() {
        let (strip, index) = (word / height, index_in_strip(word, lanes));
        for bit in 0..pair.planes {
            planes[(strip * pair.planes + bit) * height + index] =
                codes.iter().rfold(0, |later, code| later << 1 | u64::from(code >> bit & 1));
        }
    }
    Ok(planes)
}

/// Takes one strip through a block. At each step, lane `k` of the strip is at column `step + k`.
#[inline(always)]
fn sweep_strip<W: Words<Word = u64>>(
    token: W::Token,
    flat_words: &mut [u64],
    row_planes: &[u64],
    planes: usize,
    block: &mut ColumnBlock,
) {
    let (lanes, width) = (VECTORS * W::LANES, block.outside.len());
    let (outside, column_planes) = (&block.outside[..], &block.planes[..]);
    let (edge, row_planes) = (&mut block.carries[..], &row_planes[..planes * DEPTH * lanes]);
    let mut carries = [W::from_fn(token, |_| 0); VECTORS];
    let mut flat = [carries; DEPTH];
    for (index, vector) in flat.as_flattened_mut().iter_mut().enumerate() {
        *vector = W::load(token, &flat_words[index * W::LANES..]);
    }
    for step in 0..block.steps {
        let (outside, edge) = (&outside[step..][..lanes], &mut edge[step..][..lanes + W::LANES]);
        for vector in 0..VECTORS {
            let lane = vector * W::LANES;
            let mut differs = [W::load(token, &outside[lane..]); DEPTH];
            for plane in 0..planes {
                let columns = &column_planes[plane * width + step..][..lanes];
                let columns = W::load(token, &columns[lane..]);
                for (depth, differs) in differs.iter_mut().enumerate() {
                    let rows =
                        W::load(token, &row_planes[(plane * DEPTH + depth) * lanes + lane..]);
                    *differs = differs.or(rows.xor(columns));
                }
            }
            let entering = W::load(token, &edge[lanes - 1..]);
            let mut carry =
                carries[vector].shift_down(*carries.get(vector + 1).unwrap_or(&entering));
            for (flat, differs) in flat.iter_mut().zip(differs) {
                (flat[vector], carry) = lcs::advance(flat[vector], differs.not(), carry);
            }
            carries[vector] = carry;
        }
        // Only lane 0 leaves the strip. Later steps write over the others.
        carries[0].store(edge);
    }
    for (index, vector) in flat.as_flattened().iter().enumerate() {
        vector.store(&mut flat_words[index * W::LANES..]);
    }
}
