//! The queries and the targets of an alignment, as rows and columns of a score table. Python gives
//! each distinct letter its code, once; every loop over the letters is here.

use std::ops::Deref;
use std::sync::{Arc, Mutex, PoisonError};

use pyo3::prelude::*;
use seqkit_core::{ByteCodes, CodeBuffer, Codes, Indexes, Level, Sequences, memory};

use super::sequence::{Name, SequenceView, text_of};
use super::tokens::rank_tokens;
use crate::allocation::vector_of;
use crate::errors::{InputError, OrRaise};
use crate::running::check_signals_periodically;
use crate::scoring::Scoring;

/// The code of a letter that the scorer does not know.
const UNKNOWN: u32 = u32::MAX;
/// The same in the table for ASCII, where it also marks every byte beyond ASCII.
const UNKNOWN_BYTE: u8 = u8::MAX;
pub const SHORT_LETTERS: usize = 64;
const TEXTS_BETWEEN_SIGNALS: usize = 256;

/// Encodes both sides for one scorer.
pub struct Encoder {
    /// Takes each side's distinct letters, and gives their codes and the `Scoring`.
    tabulate: Py<PyAny>,
    /// Gives the table that serves any ASCII text made of its letters, if there is one so far.
    ascii_source: Option<Py<PyAny>>,
    /// The latest such table, so that ASCII text needs no call of `tabulate`.
    ascii: Mutex<Option<Arc<AsciiTable>>>,
    level: Level,
}

struct AsciiTable {
    query: ByteCodes,
    target: ByteCodes,
    scoring: Py<Scoring>,
}

/// The plain sequences of one side. `name.index` is that of the first, if they have indices.
#[derive(Clone, Copy)]
pub struct Side<'a, 'py> {
    pub sequences: &'a [Borrowed<'a, 'py, PyAny>],
    pub name: Name<'a>,
    pub cache: Option<&'a EncodingCache>,
}

/// A side's latest encoding, with the codes that made it. The lock is never held while
/// Python code runs.
#[derive(Default)]
pub struct EncodingCache(Mutex<Option<(CacheKey, EncodedSide)>>);

#[derive(PartialEq)]
enum CacheKey {
    Ascii(Box<ByteCodes>),
    /// The code of each distinct letter.
    Distinct(Vec<u32>),
}

pub type EncodedSide = Arc<IndexedSequences>;

/// Codes, with the indexes that searches have built over them.
pub struct IndexedSequences {
    sequences: Sequences,
    pub indexes: Indexes,
}

impl Deref for IndexedSequences {
    type Target = Sequences;

    fn deref(&self) -> &Sequences {
        &self.sequences
    }
}

fn shared(sequences: Sequences) -> EncodedSide {
    Arc::new(IndexedSequences { sequences, indexes: Indexes::default() })
}

impl Side<'_, '_> {
    fn cached(
        &self,
        key: impl FnOnce() -> PyResult<CacheKey>,
        encode: impl FnOnce() -> PyResult<Option<Sequences>>,
    ) -> PyResult<Option<EncodedSide>> {
        let Some(EncodingCache(cache)) = self.cache else { return Ok(encode()?.map(shared)) };
        let (key, latest) = (key()?, || cache.lock().unwrap_or_else(PoisonError::into_inner));
        if let Some((_, encoded)) = latest().as_ref().filter(|(other, _)| *other == key) {
            return Ok(Some(encoded.clone()));
        }
        Ok(encode()?.map(|encoded| latest().insert((key, shared(encoded))).1.clone()))
    }
}

pub struct Encoded {
    pub queries: EncodedSide,
    pub targets: EncodedSide,
    pub scoring: Py<Scoring>,
}

impl Encoder {
    pub fn new(
        tabulate: Bound<PyAny>,
        ascii_source: Option<Py<PyAny>>,
        level: Level,
    ) -> PyResult<Self> {
        let py = tabulate.py();
        let encoder =
            Self { tabulate: tabulate.unbind(), ascii_source, ascii: Mutex::default(), level };
        encoder.refresh_ascii(py).map(|()| encoder)
    }

    fn ascii(&self) -> Option<Arc<AsciiTable>> {
        self.ascii.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    fn refresh_ascii(&self, py: Python<'_>) -> PyResult<()> {
        let Some(source) = &self.ascii_source else { return Ok(()) };
        let latest: Option<(Bound<PyAny>, Bound<PyAny>, Py<Scoring>)> =
            source.call0(py)?.extract(py)?;
        let is_new = |scoring: &Py<_>| self.ascii().is_none_or(|held| !held.scoring.is(scoring));
        let Some((query, target, scoring)) = latest.filter(|latest| is_new(&latest.2)) else {
            return Ok(());
        };
        let byte_codes = |codes: Bound<PyAny>, limit| -> PyResult<_> {
            let mut table = [UNKNOWN_BYTE; 256];
            for (slot, code) in table.iter_mut().zip(checked_codes(&codes, 128, limit)?) {
                *slot = code.try_into().unwrap_or(UNKNOWN_BYTE);
            }
            Ok(ByteCodes::new(table, self.level))
        };
        let (rows, columns) = scoring.get().scoring.shape().unzip();
        let are_alike = query.is(&target) && rows == columns;
        let query = byte_codes(query, rows)?;
        let target = if are_alike { query.clone() } else { byte_codes(target, columns)? };
        let table = AsciiTable { query, target, scoring };
        *self.ascii.lock().unwrap_or_else(PoisonError::into_inner) = Some(Arc::new(table));
        Ok(())
    }

    pub fn encode(&self, py: Python<'_>, queries: Side, targets: Side) -> PyResult<Encoded> {
        if let Some(table) = self.ascii()
            && let Some(queries) = encode_ascii(queries, &table.query)?
            && let Some(targets) = encode_ascii(targets, &table.target)?
        {
            return Ok(Encoded { queries, targets, scoring: table.scoring.clone_ref(py) });
        }
        let (queries, targets) =
            (DistinctLetters::of(py, queries)?, DistinctLetters::of(py, targets)?);
        let (query_codes, target_codes, scoring): (Bound<PyAny>, Bound<PyAny>, Py<Scoring>) =
            self.tabulate.bind(py).call1((&queries.distinct, &targets.distinct))?.extract()?;
        self.refresh_ascii(py)?;
        let (rows, columns) = scoring.get().scoring.shape().unzip();
        let query_codes = checked_codes(&query_codes, queries.distinct.len()?, rows)?;
        let target_codes = checked_codes(&target_codes, targets.distinct.len()?, columns)?;
        Ok(Encoded {
            queries: queries.encode(&query_codes)?,
            targets: targets.encode(&target_codes)?,
            scoring,
        })
    }

    /// Encodes a pair of ASCII texts into `buffers`, if they fit and the scorer knows their letters.
    #[inline]
    pub fn encode_short<'a, 'py>(
        &self,
        pair: &[Bound<'py, PyAny>; 2],
        buffers: &'a mut [[u8; SHORT_LETTERS]; 2],
    ) -> PyResult<Option<([Codes<'a>; 2], Bound<'py, Scoring>)>> {
        let (Some(SequenceView::Bytes(query)), Some(SequenceView::Bytes(target))) =
            (SequenceView::ascii_or_tokens(&pair[0])?, SequenceView::ascii_or_tokens(&pair[1])?)
        else {
            return Ok(None);
        };
        let held = self.ascii.lock().unwrap_or_else(PoisonError::into_inner);
        let Some(table) = held.as_ref().filter(|_| query.len().max(target.len()) <= SHORT_LETTERS)
        else {
            return Ok(None);
        };
        let [down, across] = buffers;
        let (down, across) = (&mut down[..query.len()], &mut across[..target.len()]);
        let highest = table
            .query
            .translate_short(query, down)
            .max(table.target.translate_short(target, across));
        let codes = [Codes::Narrow(down), Codes::Narrow(across)];
        Ok((highest < UNKNOWN_BYTE).then(|| (codes, table.scoring.bind(pair[0].py()).clone())))
    }

    pub fn callbacks(&self) -> impl Iterator<Item = &Py<PyAny>> {
        std::iter::once(&self.tabulate).chain(&self.ascii_source)
    }
}

/// The kernels index the score table with these codes, so none may lie outside it.
fn checked_codes(codes: &Bound<PyAny>, count: usize, limit: Option<usize>) -> PyResult<Vec<u32>> {
    let limit = limit.unwrap_or(UNKNOWN as usize) as i64;
    let misfit = || InputError::new_err("the letter codes do not fit the score table");
    let codes = vector_of(codes, |code| {
        let code: i64 = code.extract()?;
        (-1..limit).contains(&code).then_some(code as u32).ok_or_else(misfit)
    })?;
    if codes.len() == count { Ok(codes) } else { Err(misfit()) }
}

/// `None` if any letter is not ASCII or not known.
fn encode_ascii(side: Side, table: &ByteCodes) -> PyResult<Option<EncodedSide>> {
    let encode = || {
        let mut texts = memory::with_capacity(side.sequences.len()).or_raise()?;
        let mut ends = memory::with_capacity(side.sequences.len()).or_raise()?;
        for sequence in side.sequences {
            let SequenceView::Bytes(bytes) = SequenceView::of(sequence)? else { return Ok(None) };
            texts.push(bytes);
            ends.push(ends.last().unwrap_or(&0) + bytes.len());
            check_signals_periodically(sequence.py(), ends.len())?;
        }
        let mut codes = memory::with_capacity(*ends.last().unwrap_or(&0)).or_raise()?;
        for (index, texts) in texts.chunks(TEXTS_BETWEEN_SIGNALS).enumerate() {
            if index > 0 {
                side.sequences[0].py().check_signals()?;
            }
            table.translate(texts, &mut codes).or_raise()?;
        }
        let encoded = Sequences::new(CodeBuffer::Narrow(codes), ends);
        Ok((encoded.highest_code() < UNKNOWN_BYTE.into()).then_some(encoded))
    };
    side.cached(|| Ok(CacheKey::Ascii(Box::new(table.clone()))), encode)
}

/// One side's sequences, with its distinct letters found.
struct DistinctLetters<'a, 'py> {
    side: Side<'a, 'py>,
    letters: Vec<SequenceView<'a, 'py>>,
    /// A sorted `str` if every sequence is text, else a list of tokens.
    distinct: Bound<'py, PyAny>,
    ranks: Ranks,
}

/// How to find a letter's place in [`DistinctLetters::distinct`].
enum Ranks {
    /// The distinct code points.
    Text(Vec<u32>),
    /// The place of every token, end to end.
    Tokens(Vec<u32>),
}

impl<'a, 'py> DistinctLetters<'a, 'py> {
    fn of(py: Python<'py>, side: Side<'a, 'py>) -> PyResult<Self> {
        let mut letters = memory::with_capacity(side.sequences.len()).or_raise()?;
        for sequence in side.sequences {
            letters.push(SequenceView::of(sequence)?);
        }
        let (distinct, ranks) = match distinct_points(&letters).or_raise()? {
            Some(points) => (text_of(py, points.iter().copied())?, Ranks::Text(points)),
            None => {
                let (tokens, ranks) = rank_tokens(py, &letters, side.name)?;
                (tokens.into_any(), Ranks::Tokens(ranks))
            }
        };
        Ok(Self { side, letters, distinct, ranks })
    }

    /// `codes` has the code of each distinct letter.
    fn encode(&self, codes: &[u32]) -> PyResult<EncodedSide> {
        if codes.contains(&UNKNOWN) {
            let ranks = memory::collect(0..codes.len() as u32).or_raise()?;
            return Err(self.unknown_letter(&self.translate(&ranks, |rank| rank)?, codes)?);
        }
        let encode = || {
            let codes = if codes.iter().all(|&code| code <= u8::MAX.into()) {
                CodeBuffer::Narrow(self.translate(codes, |code| code as u8)?)
            } else {
                CodeBuffer::Wide(self.translate(codes, |code| code)?)
            };
            let mut ends = memory::with_capacity(self.letters.len()).or_raise()?;
            for letters in &self.letters {
                ends.push(ends.last().unwrap_or(&0) + letters.len());
            }
            Ok(Some(Sequences::new(codes, ends)))
        };
        let encoded = self
            .side
            .cached(|| memory::copied(codes).map(CacheKey::Distinct).or_raise(), encode)?;
        Ok(encoded.expect("every letter has a code"))
    }

    fn translate<C: Copy + Default>(
        &self,
        codes: &[u32],
        narrow: fn(u32) -> C,
    ) -> PyResult<Vec<C>> {
        let mut out =
            memory::with_capacity(self.letters.iter().map(SequenceView::len).sum()).or_raise()?;
        let points = match &self.ranks {
            Ranks::Tokens(ranks) => {
                out.extend(ranks.iter().map(|&rank| narrow(codes[rank as usize])));
                return Ok(out);
            }
            Ranks::Text(points) => points,
        };
        let mut latin = [C::default(); 256];
        for (&point, &code) in points.iter().zip(codes).take_while(|&(&point, _)| point < 256) {
            latin[point as usize] = narrow(code);
        }
        for letters in &self.letters {
            match letters {
                SequenceView::Bytes(bytes) => {
                    out.extend(bytes.iter().map(|&byte| latin[usize::from(byte)]))
                }
                SequenceView::Text(text) => out.extend(text.iter().map(|&point| {
                    let rare = || narrow(codes[points.partition_point(|&other| other < point)]);
                    latin.get(point as usize).copied().unwrap_or_else(rare)
                })),
                SequenceView::Tokens(_) => unreachable!("a side with tokens is ranked as tokens"),
            }
        }
        Ok(out)
    }

    /// The error for the first letter, among all `ranks`, that has no code.
    fn unknown_letter(&self, ranks: &[u32], codes: &[u32]) -> PyResult<PyErr> {
        let mut position =
            ranks.iter().position(|&rank| codes[rank as usize] == UNKNOWN).unwrap_or(0);
        let letter = self.distinct.get_item(ranks[position])?.repr()?;
        let mut name = self.side.name;
        for letters in &self.letters {
            let Some(later) = position.checked_sub(letters.len()) else { break };
            (position, name) = (later, name.after(1));
        }
        Ok(InputError::new_err(format!(
            "{name} has the letter {letter} at position {position} (counting from 0), which the \
             scorer lacks; remove it, or use a scorer that knows it"
        )))
    }
}

/// The sorted code points of all these sequences, unless one is made of tokens.
fn distinct_points(sequences: &[SequenceView]) -> seqkit_core::Result<Option<Vec<u32>>> {
    let (mut latin, mut rare_bits, mut rare) = ([false; 256], Vec::<u64>::new(), Vec::new());
    for letters in sequences {
        match letters {
            SequenceView::Bytes(bytes) => {
                bytes.iter().for_each(|&byte| latin[usize::from(byte)] = true)
            }
            SequenceView::Text(text) => {
                for &point in text {
                    let (word, bit) = (point as usize / 64, 1 << (point % 64));
                    if let Some(seen) = latin.get_mut(point as usize) {
                        *seen = true;
                    } else if rare_bits.get(word).is_none_or(|bits| bits & bit == 0) {
                        let missing = (word + 1).saturating_sub(rare_bits.len());
                        memory::extend(&mut rare_bits, std::iter::repeat_n(0, missing))?;
                        rare_bits[word] |= bit;
                        memory::push(&mut rare, point)?;
                    }
                }
            }
            SequenceView::Tokens(_) => return Ok(None),
        }
    }
    rare.sort_unstable();
    memory::collect((0..256).filter(|&point| latin[point as usize]).chain(rare)).map(Some)
}
