//! Every Python module and name that Rust imports. Moving one of them changes this file alone.

use pyo3::call::PyCallArgs;
use pyo3::import_exception;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;

import_exception!(seqkit._base.errors, SeqkitError);
import_exception!(seqkit._base.errors, InputError);
import_exception!(seqkit._base.errors, InputTypeError);
import_exception!(seqkit._base.errors, MemoryLimitError);

pub static AT_LEAST: Callback = Callback::new("seqkit._base.numbers", "at_least");
pub static PLAIN: Callback = Callback::new("seqkit._sequence.plain", "plain");
pub static OTHER_STRAND: Callback = Callback::new("seqkit._sequence.strands", "other_strand");
pub static FOLD_CASE: Callback = Callback::new("seqkit._sequence.case", "fold_case");
pub static RECORD: Callback = Callback::new("seqkit._io.record", "Record");
pub static AS_RECORD: Callback = Callback::new("seqkit._io.record", "as_record");
pub static HOLDS_SEQUENCES: Callback = Callback::new("seqkit._mistakes.kinds", "holds_sequences");
pub static CHECK_TEXTS: Callback = Callback::new("seqkit._mistakes.kinds", "check_texts");

// The methods of `Alignment` that are written in Python.
pub static IDENTITY_OVER: Callback = Callback::new("seqkit._alignment.identity", "identity_over");
pub static POSITIVES: Callback = Callback::new("seqkit._alignment.identity", "positives");
pub static VARIANTS: Callback = Callback::new("seqkit._alignment.variants", "variants");
pub static CHECK_STRAND: Callback = Callback::new("seqkit._sequence.strands", "check_reverse_sign");
pub static WRAPPED_VIEW: Callback = Callback::new("seqkit._alignment.text", "wrapped_view");
pub static HTML_VIEW: Callback = Callback::new("seqkit._alignment.html", "html_view");
pub static TO_BIOPYTHON: Callback =
    Callback::new("seqkit._align.biopython_alignment", "to_biopython");
pub static FROM_BIOPYTHON: Callback =
    Callback::new("seqkit._align.biopython_alignment", "from_biopython");

pub static NUMPY_EMPTY: Callback = Callback::new("numpy", "empty");

/// A Python function or class, imported on first use.
pub struct Callback {
    module: &'static str,
    name: &'static str,
    imported: PyOnceLock<Py<PyAny>>,
}

impl Callback {
    const fn new(module: &'static str, name: &'static str) -> Self {
        Self { module, name, imported: PyOnceLock::new() }
    }

    pub fn get<'py>(&self, py: Python<'py>) -> PyResult<&Bound<'py, PyAny>> {
        self.imported.import(py, self.module, self.name)
    }

    pub fn call<'py>(
        &self,
        py: Python<'py>,
        arguments: impl PyCallArgs<'py>,
    ) -> PyResult<Bound<'py, PyAny>> {
        self.get(py)?.call1(arguments)
    }
}
