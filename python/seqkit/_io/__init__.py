"""Reading sequence files."""

from .reader import read
from .record import Record

__all__ = ["Record", "read"]
