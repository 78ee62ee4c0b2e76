"""Substitution matrices: loading, checking, and the letters that stand in for missing ones."""

from .load import load_matrix
from .lookup import Lookup
from .matrix import Matrix

__all__ = ["Lookup", "Matrix", "load_matrix"]
