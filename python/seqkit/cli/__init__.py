"""The command line: `python -m seqkit`, also installed as `seqkit-py`."""

from ._main import main

__all__ = ["main"]
