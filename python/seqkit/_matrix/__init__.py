"""Substitution matrices: loading, checking, and the letters that stand in for missing ones."""

from seqkit._matrix.load import load_matrix
from seqkit._matrix.lookup import Lookup
from seqkit._matrix.matrix import Matrix

__all__ = ["Lookup", "Matrix", "load_matrix"]
