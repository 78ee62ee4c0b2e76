//! Moving bytes between lanes: table lookup and transposition.

use fearless_simd::i8x16;
use fearless_simd::prelude::*;

use super::Isa;

/// A table of 32 bytes, indexed by a whole vector at once.
#[derive(Clone, Copy)]
pub struct ByteLookup<I: Isa> {
    low: I::I8,
    high: I::I8,
}

impl<I: Isa> ByteLookup<I> {
    /// The first 32 of `values`, each plus `bias`.
    #[inline(always)]
    pub fn new(token: I::Token, values: &[i8], bias: i8) -> Self {
        let low = I::I8::block_splat(i8x16::from_slice(token, &values[..16]));
        let high = I::I8::block_splat(i8x16::from_slice(token, &values[16..32]));
        Self { low: low.saturating_add(bias), high: high.saturating_add(bias) }
    }

    /// Each index must be below 32.
    #[inline(always)]
    pub fn get(&self, indices: I::I8) -> I::I8 {
        let in_block = (indices & 15).to_bytes();
        let low = self.low.swizzle_dyn_within_blocks(in_block);
        indices.simd_gt(15).select(self.high.swizzle_dyn_within_blocks(in_block), low)
    }
}

/// Transposes 16 by 16 bytes in every block: byte `y` of vector `x` becomes byte `x` of vector `y`.
#[inline(always)]
pub fn transpose_blocks<I: Isa>(isa: I, vectors: [I::I8; 16]) -> [I::I8; 16] {
    zip_halves(isa, zip_halves(isa, zip_halves(isa, zip_halves(isa, vectors))))
}

/// Rotates the eight bits that name a vector and a byte in it by one, so four times swaps them.
#[inline(always)]
fn zip_halves<I: Isa>(isa: I, vectors: [I::I8; 16]) -> [I::I8; 16] {
    let mut zipped = vectors;
    for x in 0..8 {
        [zipped[2 * x], zipped[2 * x + 1]] = isa.zip_in_blocks(vectors[x], vectors[x + 8]);
    }
    zipped
}
