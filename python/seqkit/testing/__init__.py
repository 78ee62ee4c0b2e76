"""Checks a plugin against the plain-Python reference, with the harness that tests seqkit itself."""

try:
    import hypothesis as _hypothesis  # noqa: F401
except ModuleNotFoundError as error:
    error.add_note("seqkit.testing needs Hypothesis: pip install hypothesis")
    raise

from ._check_aligner import check_aligner
from ._check_matcher import check_matcher
from ._check_scorer import check_scorer
from ._failure import CheckError

__all__ = ["CheckError", "check_aligner", "check_matcher", "check_scorer"]
