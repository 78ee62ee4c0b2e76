"""The cases of `seqkit.testing`, which keeps them private."""

from seqkit.testing._cases import ENDS, FREE_ENDS_OF_MODE, Case, Scheme, exactly

__all__ = ["ENDS", "FREE_ENDS_OF_MODE", "Case", "Scheme", "exactly"]
