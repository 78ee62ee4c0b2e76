//! The alignments of a batch, in 32 bytes each and 4 for every run.

use std::ops::Range;

use super::driver::Sink;
use crate::error::Result;
use crate::model::{Alignment, Path, Run};
use crate::runtime::{Score, memory};

pub struct Alignments {
    /// In order.
    chunks: Vec<Chunk>,
}

/// The alignments of some consecutive pairs.
pub(super) struct Chunk {
    first: usize,
    entries: Vec<Entry>,
    runs: Vec<Run>,
}

#[derive(Clone, Copy, Default)]
struct Entry {
    score_bits: u64,
    first_run: usize,
    run_count: u32,
    query_start: u32,
    target_start: u32,
    has_path: bool,
    is_real: bool,
    touches_band: bool,
}

impl Entry {
    #[inline]
    fn score(&self) -> Option<Score> {
        self.has_path.then(|| match self.is_real {
            true => Score::Real(f64::from_bits(self.score_bits)),
            false => Score::Integer(self.score_bits.cast_signed()),
        })
    }
}

impl Chunk {
    /// At first, no pair has a path.
    pub fn new(pairs: Range<usize>) -> Result<Self> {
        let entries = memory::filled(Entry::default(), pairs.len())?;
        Ok(Self { first: pairs.start, entries, runs: Vec::new() })
    }
}

impl Sink for Chunk {
    const TRACED: bool = true;

    fn take_alignment(&mut self, (index, _): (usize, usize), alignment: &Alignment) -> Result<()> {
        let Alignment { score, path, touches_band } = alignment;
        self.entries[index - self.first] = Entry {
            score_bits: match *score {
                Score::Integer(score) => score.cast_unsigned(),
                Score::Real(score) => score.to_bits(),
            },
            first_run: self.runs.len(),
            run_count: path.runs.len() as u32,
            query_start: path.query_start as u32,
            target_start: path.target_start as u32,
            has_path: true,
            is_real: matches!(score, Score::Real(_)),
            touches_band: *touches_band,
        };
        memory::grow(&mut self.runs, path.runs.len())?;
        self.runs.extend_from_slice(&path.runs);
        Ok(())
    }
}

impl Alignments {
    pub(super) fn new(mut chunks: Vec<Chunk>) -> Self {
        chunks.sort_unstable_by_key(|chunk| chunk.first);
        chunks.iter_mut().for_each(|chunk| chunk.runs.shrink_to_fit());
        Self { chunks }
    }

    /// The best score of a pair, or `None` if no path fits.
    #[inline]
    pub fn score(&self, index: usize) -> Option<Score> {
        self.entry(index).1.score()
    }

    /// The alignment of a pair, or `None` if no path fits.
    #[inline]
    pub fn get(&self, index: usize) -> Result<Option<Alignment>> {
        let (chunk, entry) = self.entry(index);
        let Some(score) = entry.score() else { return Ok(None) };
        let path = Path {
            query_start: entry.query_start as usize,
            target_start: entry.target_start as usize,
            runs: memory::copied(&chunk.runs[entry.first_run..][..entry.run_count as usize])?,
        };
        Ok(Some(Alignment { score, path, touches_band: entry.touches_band }))
    }

    #[inline]
    fn entry(&self, index: usize) -> (&Chunk, &Entry) {
        let chunk = &self.chunks[self.chunks.partition_point(|chunk| chunk.first <= index) - 1];
        (chunk, &chunk.entries[index - chunk.first])
    }
}
