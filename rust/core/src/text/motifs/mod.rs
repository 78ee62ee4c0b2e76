//! Every occurrence of some motifs in a text, exactly or within a number of errors.
//!
//! Each method reports the *ends* of occurrences within a range of end positions, so that a text
//! can be shared between threads. Starts are worked out afterwards.

mod alphabet;
mod anchors;
mod bit_planes;
mod classic;
mod lane_filter;
mod myers_search;
mod pigeonhole;
mod qgrams;
mod scan;
mod site_vectors;
mod sites;

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

pub use alphabet::{Alphabet, TextLetter};
use scan::Scan;
use sites::Sites;

use crate::error::{Error, Result};
use crate::runtime::simd::Level;
use crate::runtime::{Progress, memory, threads};

/// The least text for one task of a thread.
const CHUNK_LETTERS: usize = 1 << 19;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Fastest,
    Naive,
    KnuthMorrisPratt,
    Automaton,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tolerance {
    Mismatches(usize),
    /// With `every_end` unset, only the best end of each site is reported.
    Edits {
        limit: usize,
        every_end: bool,
    },
}

impl Tolerance {
    fn limit(self) -> usize {
        let (Self::Mismatches(limit) | Self::Edits { limit, .. }) = self;
        limit
    }
}

/// Sorts by position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Hit {
    /// Negative only in a circular text, until it is wrapped round.
    pub start: isize,
    /// In a circular text, it may lie beyond the last letter.
    pub end: usize,
    pub motif: u32,
    pub errors: u32,
}

impl Hit {
    fn moved(self, letters: isize) -> Self {
        Self { start: self.start + letters, end: self.end.wrapping_add_signed(letters), ..self }
    }
}

pub struct Search<'a> {
    /// As the codes that `alphabet` gives the text's letters.
    pub motifs: &'a [Vec<u32>],
    /// For each motif, whether it stands for the reverse strand, where ties are broken backwards.
    pub is_reverse: &'a [bool],
    pub alphabet: &'a Alphabet,
    pub tolerance: Tolerance,
    pub circular: bool,
    pub method: Method,
    pub max_hits: usize,
    pub threads: usize,
    pub level: Level,
}

/// One thread's task: the occurrences in `text` that end within `ends`.
struct TextChunk<'a, S> {
    text: &'a [S],
    ends: Range<usize>,
    hits: Vec<Hit>,
    max_hits: usize,
    progress: &'a Progress<'a>,
}

impl<S> TextChunk<'_, S> {
    #[inline]
    fn add(&mut self, motif: u32, length: usize, end: usize, errors: usize) -> Result<()> {
        check_count(self.hits.len() + 1, self.max_hits)?;
        let start = end as isize - length as isize;
        memory::push(&mut self.hits, Hit { start, end, motif, errors: errors as u32 })
    }
}

impl Search<'_> {
    pub fn run<S: TextLetter>(&self, text: &[S], progress: &Progress) -> Result<Vec<Hit>> {
        let (length, limit) = (text.len(), self.tolerance.limit());
        self.check(text)?;
        let max_gaps = if let Tolerance::Edits { .. } = self.tolerance { limit } else { 0 };
        let fits = |&motif: &u32| {
            self.motif(motif).len() <= length + max_gaps * usize::from(!self.circular)
        };
        let motifs = memory::collect((0..self.motifs.len() as u32).filter(fits))?;
        let Some(longest) = motifs.iter().map(|&motif| self.motif(motif).len()).max() else {
            return Ok(Vec::new());
        };
        // Occurrences that cross the origin are found by prepending the text's last letters.
        let lead = if self.circular { longest + max_gaps } else { 0 };
        let mut unrolled = memory::with_capacity(if self.circular { lead + length } else { 0 })?;
        if self.circular {
            unrolled
                .extend((0..lead).map(|position| text[(position + 2 * length - lead) % length]));
            unrolled.extend_from_slice(text);
        }
        let searched = if self.circular { &unrolled[..] } else { text };

        let mut hits = Vec::new();
        for scan in Scan::plan::<S>(self, motifs)? {
            let mut found = self.ends(&scan?, searched, lead + 1, longest + max_gaps, progress)?;
            if let Tolerance::Edits { limit: 1.., every_end } = self.tolerance {
                let mut sites = Sites::default();
                let hits = sites.hits(self, text, lead, &found, every_end, progress)?;
                found.clear();
                memory::extend(&mut found, hits.map(|hit| hit.moved(lead as isize)))?;
            }
            check_count(hits.len() + found.len(), self.max_hits)?;
            memory::grow(&mut hits, found.len())?;
            hits.append(&mut found);
        }
        if self.circular {
            for hit in &mut hits {
                let start = (hit.start - lead as isize).rem_euclid(length as isize);
                (hit.start, hit.end) = (start, hit.end.wrapping_add_signed(start - hit.start));
            }
        }
        hits.sort_unstable();
        Ok(hits)
    }

    /// What [`Search::run`] gives for each of many texts, none circular, with the text's index. They
    /// lie at `spans` in `joined`, with more letters between two than the limit, which no motif accepts.
    /// An occurrence that runs into those has no fewer errors than one that stops short of them.
    pub fn run_joined(
        &self,
        joined: &[u8],
        spans: &[Range<usize>],
        progress: &Progress,
    ) -> Result<Vec<(usize, Hit)>> {
        self.check(joined)?;
        let (limit, mut hits, mut sites) = (self.tolerance.limit(), Vec::new(), Sites::default());
        let longest = self.motifs.iter().map(Vec::len).max().unwrap_or(0);
        // Ends between the texts would count towards the limit.
        let lenient = Search {
            max_hits: self.max_hits.saturating_mul(2 * limit + 2).saturating_add(spans.len()),
            ..*self
        };
        let as_limit = |error| {
            if let Error::TooManyHits { .. } = error {
                Error::TooManyHits { limit: self.max_hits }
            } else {
                error
            }
        };
        for scan in Scan::plan::<u8>(self, memory::collect(0..self.motifs.len() as u32)?)? {
            let ends =
                lenient.ends(&scan?, joined, 1, longest + limit, progress).map_err(as_limit)?;
            let (mut rest, mut index) = (&ends[..], 0);
            while let Some(first) = rest.first() {
                index += spans[index..].iter().take_while(|span| span.end < first.end).count();
                let Some(span) = spans.get(index) else { break };
                let near;
                (near, rest) =
                    rest.split_at(rest.iter().take_while(|hit| hit.end <= span.end).count());
                let near = &near[near.iter().take_while(|hit| hit.end <= span.start).count()..];
                if let Tolerance::Edits { limit: 1.., every_end } = self.tolerance {
                    let text = &joined[span.clone()];
                    let found = sites.hits(self, text, span.start, near, every_end, progress)?;
                    memory::extend(&mut hits, found.map(|hit| (index, hit)))?;
                } else {
                    let found = near.iter().map(|hit| (index, hit.moved(-(span.start as isize))));
                    memory::extend(&mut hits, found.filter(|(_, hit)| hit.start >= 0))?;
                }
                check_count(hits.len(), self.max_hits)?;
            }
        }
        in_order(&hits, spans.len())
    }

    fn motif(&self, index: u32) -> &[u32] {
        &self.motifs[index as usize]
    }

    fn check<S: TextLetter>(&self, text: &[S]) -> Result<()> {
        let is_known = |&code: &u32| (code as usize) < self.alphabet.size();
        let is_usable = |motif: &Vec<u32>| {
            (self.tolerance.limit() + 1..1 << 31).contains(&motif.len())
                && motif.iter().all(is_known)
        };
        let is_text_known = S::bytes(text).is_some()
            || text.iter().all(|&letter| is_known(&letter.code(self.alphabet)));
        if self.motifs.iter().all(is_usable)
            && self.is_reverse.len() == self.motifs.len()
            && is_text_known
            && self.tolerance.limit() < 1 << 31
        {
            Ok(())
        } else {
            Err(Error::Invalid("a motif or the text does not fit the alphabet or the limit".into()))
        }
    }

    /// The hits of one scan that end at `first` or later, in the order of their ends.
    fn ends<S: TextLetter>(
        &self,
        scan: &Scan,
        text: &[S],
        first: usize,
        longest_hit: usize,
        progress: &Progress,
    ) -> Result<Vec<Hit>> {
        // If only the best end of each site is kept, only exact hits are sure to count towards
        // `max_hits` at this stage.
        let is_final = !matches!(self.tolerance, Tolerance::Edits { every_end: false, .. });
        let max_hits = if is_final { self.max_hits } else { usize::MAX };
        let step = CHUNK_LETTERS.max(16 * longest_hit);
        let chunks =
            (first..=text.len()).step_by(step).map(|end| end..(end + step).min(text.len() + 1));
        let shared = Mutex::new((Vec::new(), 0));
        let threads = self.threads.min(text.len() / step / 2);
        threads::for_each(threads, chunks, progress, |(), ends, progress| {
            let mut chunk = TextChunk { text, ends, hits: Vec::new(), max_hits, progress };
            progress.tick(chunk.ends.len() + 1024)?;
            scan.run(self, &mut chunk)?;
            let (all, certain) = &mut *shared.lock().unwrap_or_else(PoisonError::into_inner);
            *certain += chunk.hits.iter().filter(|hit| is_final || hit.errors == 0).count();
            check_count(*certain, self.max_hits)?;
            memory::grow(all, chunk.hits.len())?;
            all.append(&mut chunk.hits);
            Ok(())
        })?;
        let (mut all, _) = shared.into_inner().unwrap_or_else(PoisonError::into_inner);
        all.sort_unstable_by_key(|hit| hit.end);
        Ok(all)
    }
}

/// The hits in so many texts, sorted. Each text has few, so they are first dealt out by text.
fn in_order(hits: &[(usize, Hit)], texts: usize) -> Result<Vec<(usize, Hit)>> {
    let (mut next, mut sorted) = (memory::filled(0, texts + 1)?, memory::copied(hits)?);
    hits.iter().for_each(|&(text, _)| next[text + 1] += 1);
    (0..texts).for_each(|text| next[text + 1] += next[text]);
    for &hit in hits {
        sorted[next[hit.0]] = hit;
        next[hit.0] += 1;
    }
    sorted
        .chunk_by_mut(|a, b| a.0 == b.0)
        .for_each(|own| own.sort_unstable_by_key(|&(_, hit)| hit));
    Ok(sorted)
}

fn check_count(count: usize, limit: usize) -> Result<()> {
    if count > limit { Err(Error::TooManyHits { limit }) } else { Ok(()) }
}
