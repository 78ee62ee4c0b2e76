"""From the bytes of a file to numbered lines of text."""

import gzip
import io
import zlib
from collections.abc import Iterator

from seqkit._errors import InputError

_GZIP_MAGIC = b"\x1f\x8b"


def line_error(path: str, line_number: int, problem: str) -> InputError:
    return InputError(f"{path}, line {line_number}: {problem}")


def numbered_lines(path: str) -> Iterator[tuple[int, str]]:
    """The lines of a plain or gzip file, numbered from 1, without the white space around them."""
    number = 0
    with open(path, "rb") as file:
        # Peeking instead of seeking keeps pipes readable.
        data = gzip.GzipFile(fileobj=file) if file.peek().startswith(_GZIP_MAGIC) else file
        # Bad bytes are let through as surrogates, so that the error can name their line.
        with io.TextIOWrapper(data, encoding="utf-8-sig", errors="surrogateescape") as text:
            try:
                for number, line in enumerate(text, start=1):
                    if not line.isascii() and any("\udc80" <= char <= "\udcff" for char in line):
                        problem = "not UTF-8 text; only plain text and gzip can be read"
                        raise line_error(path, number, problem)
                    yield number, line.strip()
            except (EOFError, gzip.BadGzipFile, zlib.error) as error:
                problem = f"the gzip data is cut short or corrupt ({error}); copy the file again"
                raise line_error(path, number + 1, problem) from error
