//! Choosing an instruction set at run time.

use crate::error::{Error, Result};

/// An instruction set that this CPU has: each variant holds the proof.
#[derive(Clone, Copy, Debug)]
pub enum Level {
    Scalar,
    #[cfg(target_arch = "x86_64")]
    Sse(fearless_simd::Sse4_2),
    #[cfg(target_arch = "x86_64")]
    Avx2(fearless_simd::Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(fearless_simd::Avx512),
    #[cfg(all(test, target_arch = "x86_64"))]
    DoubledAvx2(super::isa::x86::DoubledAvx2),
    #[cfg(target_arch = "aarch64")]
    Neon(fearless_simd::Neon),
}

/// Every name that a cap may have, with its vector width in bits.
const NAMES: [(&str, u32); 5] =
    [("scalar", 0), ("sse", 128), ("avx2", 256), ("avx512", 512), ("neon", 128)];

impl Level {
    /// Every level of this CPU, narrowest first.
    pub fn available() -> Vec<Self> {
        let cpu = fearless_simd::Level::new();
        let levels = [
            Some(Self::Scalar),
            #[cfg(target_arch = "x86_64")]
            cpu.as_sse4_2().map(Self::Sse),
            #[cfg(target_arch = "x86_64")]
            cpu.as_avx2().map(Self::Avx2),
            #[cfg(target_arch = "x86_64")]
            cpu.as_avx512().map(Self::Avx512),
            #[cfg(all(test, target_arch = "x86_64"))]
            cpu.as_avx2().map(super::isa::x86::DoubledAvx2).map(Self::DoubledAvx2),
            #[cfg(target_arch = "aarch64")]
            cpu.as_neon().map(Self::Neon),
        ];
        levels.into_iter().flatten().collect()
    }

    /// The levels of this CPU that are no wider than the one named, narrowest first.
    pub fn up_to(cap: &str) -> Result<Vec<Self>> {
        let Some(&(_, bits)) = NAMES.iter().find(|(name, _)| name.eq_ignore_ascii_case(cap)) else {
            let names = NAMES.map(|(name, _)| name).join(", ");
            return Err(Error::Invalid(format!("{cap:?} is no SIMD level; use one of {names}")));
        };
        Ok(Self::available().into_iter().filter(|level| level.bits() <= bits).collect())
    }

    /// For a kernel with no vector of more than 256 bits. AVX-512 would only slow it down, since it
    /// compares into mask registers.
    pub(crate) fn up_to_256_bits(self) -> Self {
        #[cfg(target_arch = "x86_64")]
        if self.bits() > 256 {
            return Self::Avx2(
                fearless_simd::Level::new().as_avx2().expect("AVX-512 implies AVX2"),
            );
        }
        self
    }

    pub fn name(self) -> &'static str {
        self.describe().0
    }

    /// The width of a vector, or 0 without vectors.
    pub(crate) fn bits(self) -> u32 {
        self.describe().1
    }

    /// How many lanes of `lane_bits` a kernel works on at once. 64-bit integers come singly.
    pub(crate) fn lanes(self, lane_bits: u32) -> usize {
        if lane_bits == 64 { 1 } else { (self.bits() / lane_bits) as usize }
    }

    pub(crate) fn real_lanes(self) -> usize {
        (self.bits() / 64).max(1) as usize
    }

    fn describe(self) -> (&'static str, u32) {
        match self {
            Self::Scalar => NAMES[0],
            #[cfg(target_arch = "x86_64")]
            Self::Sse(_) => NAMES[1],
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => NAMES[2],
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(_) => NAMES[3],
            #[cfg(all(test, target_arch = "x86_64"))]
            Self::DoubledAvx2(_) => ("doubled avx2", 512),
            #[cfg(target_arch = "aarch64")]
            Self::Neon(_) => NAMES[4],
        }
    }
}

/// Calls `function(isa, arguments...)`, which is generic over [`Isa`](super::Isa), for a level
/// that has vectors.
macro_rules! dispatch {
    ($level:expr, $function:ident($($argument:expr),*)) => {
        match $level {
            $crate::runtime::simd::Level::Scalar => unreachable!("the planner gives narrow lanes vectors"),
            #[cfg(target_arch = "x86_64")]
            $crate::runtime::simd::Level::Sse(isa) => $function(isa, $($argument),*),
            #[cfg(target_arch = "x86_64")]
            $crate::runtime::simd::Level::Avx2(isa) => $function(isa, $($argument),*),
            #[cfg(target_arch = "x86_64")]
            $crate::runtime::simd::Level::Avx512(isa) => $function(isa, $($argument),*),
            #[cfg(all(test, target_arch = "x86_64"))]
            $crate::runtime::simd::Level::DoubledAvx2(isa) => $function(isa, $($argument),*),
            #[cfg(target_arch = "aarch64")]
            $crate::runtime::simd::Level::Neon(isa) => $function(isa, $($argument),*),
        }
    };
}
pub(crate) use dispatch;
