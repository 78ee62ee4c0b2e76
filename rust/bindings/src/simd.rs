//! The instruction set in use, capped by `SEQKIT_SIMD`.

use std::sync::LazyLock;

use pyo3::prelude::*;
use seqkit_core::Level;

use crate::errors::InputError;

/// Read once, so that every call in a process agrees with `simd_level`.
static ALLOWED: LazyLock<seqkit_core::Result<Vec<Level>>> =
    LazyLock::new(|| match std::env::var_os("SEQKIT_SIMD").filter(|cap| !cap.is_empty()) {
        Some(cap) => Level::up_to(cap.to_string_lossy().trim()),
        None => Ok(Level::available()),
    });

fn allowed() -> PyResult<&'static [Level]> {
    ALLOWED.as_deref().map_err(|error| InputError::new_err(format!("SEQKIT_SIMD: {error}")))
}

/// The allowed level of this name, or the widest.
pub fn level(name: Option<&str>) -> PyResult<Level> {
    let level = allowed()?.iter().rfind(|level| name.is_none_or(|name| name == level.name()));
    level
        .copied()
        .ok_or_else(|| InputError::new_err(format!("SIMD level {name:?} is not available")))
}

/// The instruction set in use: "scalar", "sse", "avx2", "avx512" or "neon".
#[pyfunction]
pub fn simd_level() -> PyResult<&'static str> {
    Ok(level(None)?.name())
}

/// Every instruction set that this CPU has and `SEQKIT_SIMD` allows, narrowest first.
#[pyfunction]
pub fn simd_levels() -> PyResult<Vec<&'static str>> {
    Ok(allowed()?.iter().map(|level| level.name()).collect())
}
