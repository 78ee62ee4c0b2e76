"""Exact pairwise sequence alignment on vectorised Rust kernels."""

from seqkit._aligner import Aligner
from seqkit._backend import Backend
from seqkit._batch.database import Database
from seqkit._batch.search import SearchHit
from seqkit._core import Alignment, edit_distance, lcs, lcs_length, simd_level
from seqkit._errors import (
    InputError,
    InputTypeError,
    MemoryLimitError,
    NoAlignmentError,
    SeqkitError,
)
from seqkit._find.call import find
from seqkit._find.hits import Hit, Hits
from seqkit._gap import Gap
from seqkit._hooks import hookimpl
from seqkit._io import Record, read
from seqkit._matcher import Matcher
from seqkit._one_shot import align, score
from seqkit._plan import Plan
from seqkit._profile import Profile
from seqkit._registry import (
    aligners,
    matchers,
    register_aligner,
    register_matcher,
    register_scorer,
    scorers,
    unregister_aligner,
    unregister_matcher,
    unregister_scorer,
)
from seqkit._repeats.call import find_repeats
from seqkit._repeats.matrix import comparison_matrix
from seqkit._repeats.result import Repeat, Repeats
from seqkit._scorer import Scorer
from seqkit._settings import Settings

__all__ = [
    "Aligner",
    "Alignment",
    "Backend",
    "Database",
    "Gap",
    "Hit",
    "Hits",
    "InputError",
    "InputTypeError",
    "Matcher",
    "MemoryLimitError",
    "NoAlignmentError",
    "Plan",
    "Profile",
    "Record",
    "Repeat",
    "Repeats",
    "Scorer",
    "SearchHit",
    "SeqkitError",
    "Settings",
    "align",
    "aligners",
    "comparison_matrix",
    "edit_distance",
    "find",
    "find_repeats",
    "hookimpl",
    "lcs",
    "lcs_length",
    "matchers",
    "read",
    "register_aligner",
    "register_matcher",
    "register_scorer",
    "score",
    "scorers",
    "simd_level",
    "unregister_aligner",
    "unregister_matcher",
    "unregister_scorer",
]


def __getattr__(name: str) -> object:
    """Loads a subpackage on first use, so that `import seqkit` stays quick."""
    if name not in ("automata", "plot", "formats", "reference", "stats", "testing"):
        raise AttributeError(f"module 'seqkit' has no attribute {name!r}")
    import importlib

    return importlib.import_module(f"seqkit.{name}")
