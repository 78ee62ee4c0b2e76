"""Tells what kind of thing `Scorer(matrix=...)` was given, and makes a `Matrix` of it."""

import os
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from seqkit._base.choices import unknown_name
from seqkit._base.errors import InputError, InputTypeError
from seqkit._base.numbers import checked_score, worst_score

from .arrays import array_entries, is_array
from .matrix import LetterPair, Matrix, PairScores, integers_if_whole
from .published import published, published_names


def load_matrix(source: Any, alphabet: object, *, minimize: bool) -> Matrix | None:
    """A matrix from a name, a file, a mapping or an array. Only an array takes an alphabet."""
    if source is None and alphabet is None:
        return None
    if is_array(source):
        scores = _checked(array_entries(source, alphabet), minimize=minimize)
        # Biopython keeps even BLOSUM62 as floats.
        return Matrix(integers_if_whole(scores) if hasattr(source, "alphabet") else scores)
    if alphabet is not None:
        raise InputError(
            "alphabet names the rows and columns of an array, but matrix is not an array; "
            "leave alphabet out"
        )
    if isinstance(source, str) and source.upper() in published_names():
        return published(source.upper())
    if isinstance(source, str) and not _may_be_path(source):
        raise InputError(f"{unknown_name(source, published_names(), 'matrix')}, or give a file")
    if isinstance(source, str | os.PathLike):
        from .file import read_matrix

        return read_matrix(os.fsdecode(source), minimize=minimize)
    if isinstance(source, Matrix) and -worst_score(minimize=minimize) not in source.values():
        return source
    if not hasattr(source, "items"):
        raise InputTypeError(
            "matrix must be a name such as 'BLOSUM62', a path, an array, or a mapping from "
            f"(query letter, target letter) to a score, not {type(source).__name__}"
        )
    return Matrix(_checked(_mapping_entries(source.items()), minimize=minimize))


def _may_be_path(text: str) -> bool:
    """Decides between "no such file" and "did you mean". "NUC.4.5" is a misspelt name."""
    folder, name = os.path.split(text)
    return os.path.exists(text) or bool(folder) or os.path.splitext(name)[1][1:].isalpha()


def _mapping_entries(items: Iterable[tuple[Any, Any]]) -> Iterator[tuple[LetterPair, Any]]:
    for key, value in items:
        if isinstance(value, Mapping):
            yield from (((key, column), score) for column, score in value.items())
        elif isinstance(key, tuple) and len(key) == 2:
            yield (key[0], key[1]), value
        else:
            raise InputTypeError(
                f"the matrix key {key!r} is not a pair of letters; write the matrix as "
                "{(a, b): score} or {a: {b: score}}"
            )


def _checked(entries: Iterable[tuple[LetterPair, Any]], *, minimize: bool) -> PairScores:
    scores = {
        pair: checked_score(value, f"the matrix's score for {pair!r}", minimize=minimize)
        for pair, value in entries
    }
    if not scores:
        raise InputError("the matrix is empty; give a score for each pair of letters")
    return scores
