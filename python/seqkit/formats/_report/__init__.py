"""The HTML report of an all-against-all table."""

from .limits import check_size
from .page import matrix_page

__all__ = ["check_size", "matrix_page"]
