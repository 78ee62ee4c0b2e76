//! The quick way through FASTA and FASTQ text that needs no cleaning.
//!
//! Text comes as whole lines, each ended by `\n`. A scan stops before anything unusual and never
//! reports an error: the parsers in python/seqkit/_io define the formats and take over there.

use memchr::memchr;

use crate::{Error, Result};

/// A record borrowed from the text, with its header already split.
pub struct Record<'a> {
    pub id: &'a str,
    pub description: &'a str,
    pub sequence: Letters<'a>,
    pub quality: Option<&'a [u8]>,
}

/// Lines that hold only sequence letters, without the last line end.
pub struct Letters<'a> {
    text: &'a [u8],
    wrapped: bool,
}

impl<'a> Letters<'a> {
    /// The letters without line ends, gathered in `buffer` only if they need to be.
    pub fn joined(&self, buffer: &'a mut Vec<u8>) -> Result<&'a [u8]> {
        if !self.wrapped {
            return Ok(self.text);
        }
        let bytes = self.text.len();
        buffer.clear();
        buffer.try_reserve(bytes).map_err(|_| Error::OutOfMemory { bytes })?;
        let mut start = 0;
        for end in memchr::memchr_iter(b'\n', self.text).chain([bytes]) {
            buffer.extend_from_slice(&self.text[start..end]);
            start = end + 1;
        }
        Ok(buffer)
    }
}

/// A place in the text, always at the start of a line.
#[derive(Clone, Copy)]
pub struct Scanner<'a> {
    rest: &'a [u8],
    lines_passed: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a [u8]) -> Self {
        Self { rest: text, lines_passed: 0 }
    }

    pub fn bytes_left(&self) -> usize {
        self.rest.len()
    }

    pub fn lines_passed(&self) -> usize {
        self.lines_passed
    }

    /// The next FASTA record, if it has letters and the header after it shows that it is whole.
    pub fn fasta_record(&mut self) -> Option<Record<'a>> {
        let mut ahead = *self;
        let (id, description) = split_header(ahead.line()?.strip_prefix(b">")?)?;
        let sequence = ahead.letters();
        if sequence.text.is_empty() || !ahead.rest.starts_with(b">") {
            return None;
        }
        *self = ahead;
        Some(Record { id, description, sequence, quality: None })
    }

    /// The next FASTQ record, if it has four lines and another header follows it.
    pub fn fastq_record(&mut self) -> Option<Record<'a>> {
        let mut ahead = *self;
        let header = ahead.line()?.strip_prefix(b"@")?;
        let (id, description) = split_header(header)?;
        let text = ahead.line()?;
        let repeated = ahead.line()?.strip_prefix(b"+")?;
        let quality = ahead.line()?;
        let is_plain = (repeated.is_empty() || repeated == header)
            && quality.len() == text.len()
            && all(text, is_letter)
            && all(quality, |byte| byte.is_ascii_graphic())
            && ahead.rest.starts_with(b"@");
        if !is_plain {
            return None;
        }
        *self = ahead;
        let sequence = Letters { text, wrapped: false };
        Some(Record { id, description, sequence, quality: Some(quality) })
    }

    /// Passes every line that is empty or holds only sequence letters.
    pub fn letters(&mut self) -> Letters<'a> {
        let (start, mut ahead) = (*self, *self);
        while ahead.rest.first().is_some_and(|&byte| byte != b'>')
            && ahead.line().is_some_and(|line| all(line, is_letter))
        {
            *self = ahead;
        }
        let text = start.rest[..start.rest.len() - self.rest.len()].trim_ascii_end();
        Letters { text, wrapped: self.lines_passed - start.lines_passed > 1 }
    }

    fn line(&mut self) -> Option<&'a [u8]> {
        let (line, rest) = self.rest.split_at(memchr(b'\n', self.rest)?);
        self.rest = &rest[1..];
        self.lines_passed += 1;
        Some(line)
    }
}

fn split_header(header: &[u8]) -> Option<(&str, &str)> {
    // Rust and Python disagree on which control characters are white space.
    if !all(header, |byte| (byte >= b' ') | (byte == b'\t')) {
        return None;
    }
    let header = str::from_utf8(header).ok()?.trim();
    let (id, description) = header.split_once(char::is_whitespace).unwrap_or((header, ""));
    (!id.is_empty()).then_some((id, description.trim_start()))
}

/// Rarer signs, which the parsers also allow, are left to them.
fn is_letter(byte: u8) -> bool {
    ((byte | 0x20).wrapping_sub(b'a') < 26) | (byte == b'-') | (byte == b'.') | (byte == b'*')
}

/// Tests whole vectors, with no early exit; the last overlaps the one before it.
fn all(bytes: &[u8], test: impl Fn(u8) -> bool) -> bool {
    let Some(last) = bytes.last_chunk::<16>() else {
        return bytes.iter().all(|&byte| test(byte));
    };
    let mut failed = last.map(|byte| u8::from(!test(byte)));
    for vector in bytes.as_chunks::<16>().0 {
        for (failed, &byte) in failed.iter_mut().zip(vector) {
            *failed |= u8::from(!test(byte));
        }
    }
    failed == [0; 16]
}
