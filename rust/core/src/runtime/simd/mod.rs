//! The small vector layer that kernels are written over, once.
//!
//! A kernel is generic over a [`Vector`] and is `#[inline(always)]` all the way down: code that
//! is not inlined into [`Vector::enter`] silently loses its instruction set.

mod bytes;
mod isa;
mod lane;
mod level;
mod translate;
mod vector;
mod words;

pub use bytes::{ByteLookup, low_bits, transpose_blocks};
pub use isa::Isa;
pub use lane::Lane;
pub use level::Level;
pub(crate) use level::dispatch;
pub use translate::ByteCodes;
pub use vector::{Packed, PackedReals, Scalar, Vector};
pub use words::Words;

/// The most lanes that any vector has.
pub const MAX_LANES: usize = 64;

/// The full-width vectors of an instruction set.
pub type I8s<I> = Packed<<I as Isa>::Token, <I as Isa>::I8>;
pub type I16s<I> = Packed<<I as Isa>::Token, <I as Isa>::I16>;
pub type I32s<I> = Packed<<I as Isa>::Token, <I as Isa>::I32>;
pub type F64s<I> = PackedReals<<I as Isa>::Token, <I as Isa>::F64>;
pub type U64s<I> = Packed<<I as Isa>::Token, <I as Isa>::U64>;

/// Its 128-bit vectors, whose lanes shift with the least delay.
pub type I8x16<I> = Packed<<I as Isa>::Token, fearless_simd::i8x16<<I as Isa>::Token>>;
pub type I16x8<I> = Packed<<I as Isa>::Token, fearless_simd::i16x8<<I as Isa>::Token>>;
pub type I32x4<I> = Packed<<I as Isa>::Token, fearless_simd::i32x4<<I as Isa>::Token>>;

/// The places of the set bits, lowest first.
#[inline(always)]
pub fn ones(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        place
    })
}

/// Asks for the cache line of `items[index]`, which need not exist.
#[inline(always)]
pub fn prefetch<T>(items: &[T], index: usize) {
    let _address = items.as_ptr().wrapping_add(index);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 CPU has the instruction, and it faults on no address.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T1>(_address.cast());
    }
}
