"""The errors seqkit raises on purpose. The Rust extension raises these classes too."""


class SeqkitError(Exception):
    """Base of every error that seqkit raises on purpose."""


class InputError(SeqkitError, ValueError):
    """An option, a sequence or a file has a value that seqkit cannot use."""


class InputTypeError(SeqkitError, TypeError):
    """An option or a sequence has the wrong type."""


class MemoryLimitError(SeqkitError, MemoryError):
    """A job needs more memory than `max_memory` allows or the machine has."""


class NoAlignmentError(SeqkitError, ValueError):
    """No path from an allowed start to an allowed end fits inside the band."""
