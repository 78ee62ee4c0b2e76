//! Progress and cancellation for a running job.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::thread::{self, ThreadId};

use crate::{Error, Result};

/// Cells between two calls of the observer: a millisecond on the fastest kernel, and some tens of
/// milliseconds on the slowest.
const CELLS_PER_CALL: u64 = 1 << 24;

/// Kernels report their work here, and learn whether to go on.
#[derive(Default)]
pub struct Watch<'a> {
    observer: Option<(ThreadId, &'a (dyn Fn() -> bool + Sync))>,
    cells_since_call: AtomicU64,
    cancelled: AtomicBool,
}

impl<'a> Watch<'a> {
    /// `observer` is called now and then, only on the calling thread (Python handles signals on no
    /// other), and cancels the job by returning false.
    pub fn observed_by(observer: &'a (dyn Fn() -> bool + Sync)) -> Self {
        Self { observer: Some((thread::current().id(), observer)), ..Self::default() }
    }

    /// Records that `cells` more cells were filled.
    pub(crate) fn tick(&self, cells: usize) -> Result<()> {
        if let Some((owner, observer)) = self.observer
            && self.cells_since_call.fetch_add(cells as u64, Relaxed) >= CELLS_PER_CALL
            && thread::current().id() == owner
        {
            self.cells_since_call.store(0, Relaxed);
            if !observer() {
                self.cancelled.store(true, Relaxed);
            }
        }
        if self.cancelled.load(Relaxed) { Err(Error::Cancelled) } else { Ok(()) }
    }
}
