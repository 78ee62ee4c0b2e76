//! Bytes to codes.

use fearless_simd::prelude::*;

use crate::Level;
use crate::simd::{ByteLookup, Isa, dispatch};

/// A code for each of the 256 bytes.
#[derive(Clone)]
pub struct ByteCodes {
    codes: [i8; 256],
    level: Level,
}

impl PartialEq for ByteCodes {
    fn eq(&self, other: &Self) -> bool {
        self.codes == other.codes
    }
}

impl ByteCodes {
    pub fn new(codes: [u8; 256], level: Level) -> Self {
        Self { codes: codes.map(|code| code as i8), level }
    }

    /// Writes the code of each of `bytes` to `out`, which is as long.
    pub fn translate(&self, bytes: &[u8], out: &mut [u8]) {
        let done = match self.level {
            Level::Scalar => 0,
            level => dispatch!(level, translate_letters(&self.codes, bytes, out)),
        };
        translate_singly(&self.codes, &bytes[done..], &mut out[done..]);
    }
}

#[inline(always)]
fn translate_singly(codes: &[i8; 256], bytes: &[u8], out: &mut [u8]) {
    out.iter_mut().zip(bytes).for_each(|(slot, &byte)| *slot = codes[usize::from(byte)] as u8);
}

/// Translates whole vectors, and says how far it got. Those that hold only the bytes 64 to 127, as
/// letters are, need just two short lookups.
fn translate_letters<I: Isa>(isa: I, codes: &[i8; 256], bytes: &[u8], out: &mut [u8]) -> usize {
    let (token, width) = (isa.token(), I::I8::LEN);
    token.vectorize(
        #[inline(always)]
        || {
            let upper = ByteLookup::<I>::new(token, &codes[64..], 0);
            let lower = ByteLookup::<I>::new(token, &codes[96..], 0);
            for (bytes, out) in bytes.chunks_exact(width).zip(out.chunks_exact_mut(width)) {
                let letters = I::I8::from_bytes(SimdBase::from_slice(token, bytes));
                if letters.simd_gt(63).all_true() {
                    let (upper, lower) = (upper.get(letters & 31), lower.get(letters & 31));
                    letters.simd_gt(95).select(lower, upper).to_bytes().store_slice(out);
                } else {
                    translate_singly(codes, bytes, out);
                }
            }
        },
    );
    bytes.len() - bytes.len() % width
}
