//! Allocation that fails with an error, where `Vec` would abort the process.

use std::ops::{Deref, DerefMut};

use crate::{Error, Result};

const CACHE_LINE: usize = 64;

/// Makes room for `additional` more items, doubling as `Vec` does.
pub fn grow<T>(items: &mut Vec<T>, additional: usize) -> Result<()> {
    let bytes = items.len().saturating_add(additional).saturating_mul(size_of::<T>());
    items.try_reserve(additional).map_err(|_| Error::OutOfMemory { bytes })
}

pub fn with_capacity<T>(capacity: usize) -> Result<Vec<T>> {
    let mut items = Vec::new();
    grow(&mut items, capacity)?;
    Ok(items)
}

pub fn filled<T: Copy>(value: T, length: usize) -> Result<Vec<T>> {
    let mut items = with_capacity(length)?;
    items.resize(length, value);
    Ok(items)
}

/// For a collection that cannot grow fallibly: fails unless the machine has room for it to double.
pub(crate) struct Headroom {
    assured: usize,
}

impl Headroom {
    pub fn new() -> Self {
        Self { assured: 1 << 20 }
    }

    /// The collection now takes about `held` bytes.
    pub fn check(&mut self, held: usize) -> Result<()> {
        if held > self.assured {
            self.assured = held.saturating_mul(2);
            std::hint::black_box(with_capacity::<u8>(self.assured)?);
        }
        Ok(())
    }
}

/// A buffer that starts on a cache line, so that no whole vector in it straddles two.
#[derive(Default)]
pub(crate) struct Aligned<T> {
    items: Vec<T>,
    start: usize,
    end: usize,
}

impl<T: Copy> Aligned<T> {
    pub fn filled(value: T, length: usize) -> Result<Self> {
        let slack = if length == 0 { 0 } else { CACHE_LINE / size_of::<T>() };
        let mut items: Vec<T> = with_capacity(length.saturating_add(slack))?;
        let start = items.as_ptr().align_offset(CACHE_LINE).min(slack);
        items.resize(start + length, value);
        Ok(Self { items, start, end: start + length })
    }

    /// Changes the length, and leaves the items at arbitrary values.
    pub fn resize_as_is(&mut self, length: usize) -> Result<()>
    where
        T: Default,
    {
        if self.items.len() - self.start < length {
            *self = Self::filled(T::default(), length + length / 8)?;
        }
        self.end = self.start + length;
        Ok(())
    }

    /// Changes the length, and sets every item to its default.
    pub fn clear_to(&mut self, length: usize) -> Result<()>
    where
        T: Default,
    {
        self.resize_as_is(length).map(|()| self.fill(T::default()))
    }
}

impl<T> Deref for Aligned<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.items[self.start..self.end]
    }
}

impl<T> DerefMut for Aligned<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.items[self.start..self.end]
    }
}
