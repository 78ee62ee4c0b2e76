//! Running a job so that other Python threads go on, and Ctrl-C is heard.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Mutex;
use std::time::{Duration, Instant};

use pyo3::prelude::*;
use seqkit_core::Watch;

use crate::errors::{OrRaise, SeqkitError};

/// A job of fewer cells is over in some microseconds, which is what getting the GIL back costs.
const CELLS_WORTH_DETACHING: usize = 1 << 16;
/// Taking the GIL can wait for another thread's turn of 5 ms, so signals are checked sparingly.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);

pub fn run<T: Send>(
    py: Python<'_>,
    cells: usize,
    job: impl FnOnce(&Watch) -> seqkit_core::Result<T> + Send,
) -> PyResult<T> {
    if cells < CELLS_WORTH_DETACHING {
        return without_panic(|| job(&Watch::default()));
    }
    let state = Mutex::new((Instant::now(), None));
    let observer = || {
        let (last_check, raised) = &mut *state.lock().expect("only this thread locks it");
        if last_check.elapsed() >= SIGNAL_INTERVAL {
            *raised = Python::attach(|py| py.check_signals()).err();
            *last_check = Instant::now();
        }
        raised.is_none()
    };
    let result = py.detach(|| without_panic(|| job(&Watch::observed_by(&observer))));
    state.into_inner().ok().and_then(|(_, raised)| raised).map_or(result, Err)
}

/// A panic is a fault of ours, but it should not take a `BaseException` through the user's code.
fn without_panic<T>(job: impl FnOnce() -> seqkit_core::Result<T>) -> PyResult<T> {
    catch_unwind(AssertUnwindSafe(job))
        .map_err(|_| SeqkitError::new_err("internal error in seqkit; please report this input"))?
        .or_raise()
}
