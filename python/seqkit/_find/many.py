"""`find_many`: some motifs in many texts, which are searched end to end where they can be."""

import itertools
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

from seqkit._base.choices import unknown_name
from seqkit._base.errors import InputError, InputTypeError, SeqkitError, muted
from seqkit._batch.side import Side, chunked
from seqkit._matchers.base import Matcher
from seqkit._matchers.request import Request, is_rna_text
from seqkit._sequence.plain import checked_list, is_one_sequence, letters_of

from .call import as_kernel, checked_threads, columns_of, find, prepared
from .hits import Hits
from .texts import KeptTexts

# For each thread. So few reads stay in the cache, yet repay preparing a motif for them.
_CHUNK_TEXTS = 2**12
_TEXTS_PER_MOTIF = 64
_SEPARATOR = "\n"


def find_many(motifs: object, texts: Iterable[object], **options: Any) -> Hits:
    """What `find` would give for each text in turn. Takes its options; `max_hits` counts them all.

    `texts` is a list, or a stream of any length such as `seqkit.read(path)`.
    """
    import numpy as np

    defaults = find.__kwdefaults__ or {}
    for name in sorted(options.keys() - defaults):
        raise InputTypeError(str(unknown_name(name, defaults, "option")))
    options = defaults | options
    if not is_one_sequence(motifs):
        motifs = list(checked_list(motifs, "motifs"))
    size = max(
        _CHUNK_TEXTS * checked_threads(options["threads"]),
        _TEXTS_PER_MOTIF * len(motifs) if isinstance(motifs, list) else 0,
    )
    chunks = chunked(checked_list(texts, "texts"), "texts", size)
    head = list(itertools.islice(chunks, 1))
    request, matcher = prepared(motifs, head[0].plain[0] if head else "", **options)
    columns: list[list[bytes]] = [[] for _ in range(5)]
    kept, count = KeptTexts(), 0
    for chunk in itertools.chain(head, chunks):
        try:
            found = _joined(matcher, replace(request, max_hits=request.max_hits - count), chunk)
        except InputError:  # Searching them singly fails too, and says where.
            found = None
        for first, part in [(chunk.first, found)] if found else _singly(motifs, chunk, options):
            indices = np.frombuffer(part[4], "int64") + first
            for column, packed in zip(columns, (*part[:4], indices.tobytes()), strict=True):
                column.append(packed)
            kept.add(chunk, indices[np.diff(indices, prepend=-1) > 0])
            if (count := count + len(indices)) > request.max_hits:
                raise InputError(
                    f"there are more than {request.max_hits} hits; raise max_hits, or make "
                    "the search stricter"
                )
    return Hits(request, [b"".join(column) for column in columns], kept)


def _joined(matcher: type[Matcher], request: Request, chunk: Side) -> list[bytes] | None:
    """The columns of one search through all the texts, if that gives the same."""
    kernel = as_kernel(matcher)
    if not kernel or request.circular or isinstance(request.text, tuple):
        return None
    if not all(
        isinstance(probe.letters, str) and _SEPARATOR not in probe.letters
        for probe in request.probes
    ):
        return None
    between = (request.max_edits or request.max_mismatches) + 1
    text = _joined_text(chunk.plain, _SEPARATOR * between)
    if text is None or not text.isascii():
        return None
    # The spelling of the reverse strand, and whether the motifs suit it, is up to each text.
    if any(probe.is_reverse for probe in request.probes) and (
        "U" in text
        or "u" in text
        or is_rna_text(request.text)
        or any("U" in str(x.letters).upper() for x in request.probes)
    ):
        return None
    return kernel._columns(replace(request, text=text), (chunk.plain, between))


def _joined_text(texts: Any, separator: str) -> str | None:
    """`None` if one is made of tokens."""
    forms: tuple[Any, Any] = texts, map(letters_of, texts)  # Only bytes need the second.
    for letters in forms:
        with suppress(TypeError):
            return separator.join(letters)
    return None


def _singly(
    motifs: object, chunk: Side, options: dict[str, Any]
) -> Iterator[tuple[int, list[bytes]]]:
    for index, text in enumerate(chunk.plain):
        try:
            with muted():
                request, matcher = prepared(motifs, text, **options)
            columns = columns_of(matcher, request)
        except SeqkitError as error:
            error.args = (f"{chunk.label(index)}: {error}",)
            raise
        yield chunk.first + index, [*columns, bytes(len(columns[0]))]
