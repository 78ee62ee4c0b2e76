"""From bytes in any usual encoding to blocks of whole lines, each ended by a line feed."""

import codecs
import re
from collections.abc import Iterator

from .foreign import binary_problem
from .source import UnreadableError, peek

# A byte-order mark, or else two ASCII characters. UTF-32's mark starts with UTF-16's.
_WIDE_ENCODINGS = {
    "utf-32-le": rb"\xff\xfe\0\0|([\t-~]\0\0\0){2}",
    "utf-32-be": rb"\0\0\xfe\xff|(\0\0\0[\t-~]){2}",
    "utf-16-le": rb"\xff\xfe|([\t-~]\0){2}",
    "utf-16-be": rb"\xfe\xff|(\0[\t-~]){2}",
}
_HEAD_SIZE = 512


def line_blocks(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """UTF-16 and UTF-32 become UTF-8. Other text is decoded later, a line at a time."""
    head, chunks = peek(chunks, _HEAD_SIZE)
    for encoding, start in _WIDE_ENCODINGS.items():
        if re.match(start, head):
            head, chunks = peek(_as_utf8(chunks, encoding), _HEAD_SIZE)
            break
    if problem := binary_problem(head):
        raise UnreadableError(problem)

    unfinished: list[bytes | memoryview] = []
    for chunk in _with_line_feeds(chunks):
        if end := chunk.rfind(b"\n") + 1:
            block = b"".join([*unfinished, memoryview(chunk)[:end]])
            unfinished = [chunk[end:]]
            yield block
        else:
            unfinished.append(chunk)
    if any(unfinished):
        yield b"".join([*unfinished, b"\n"])


def _as_utf8(chunks: Iterator[bytes], encoding: str) -> Iterator[bytes]:
    try:
        for text in codecs.iterdecode(chunks, encoding):
            yield text.encode()
    except UnicodeDecodeError as error:
        problem = f"the {encoding.upper()} text is cut short or corrupt ({error.reason})"
        raise UnreadableError(f"{problem}; copy the file again") from error


def _with_line_feeds(chunks: Iterator[bytes]) -> Iterator[bytes]:
    after_return = False
    for chunk in filter(None, chunks):
        if after_return:
            chunk = chunk.removeprefix(b"\n")
        after_return = chunk.endswith(b"\r")
        if b"\r" in chunk:
            # Splitting knows all three line ends, and is quicker than replacing two of them.
            ending = b"\n" if chunk.endswith((b"\r", b"\n")) else b""
            chunk = b"\n".join(chunk.splitlines()) + ending
        yield chunk
