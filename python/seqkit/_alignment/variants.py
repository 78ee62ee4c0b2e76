"""`Variant`: one difference between a query and its reference."""

from dataclasses import dataclass
from typing import Any, Generic

from seqkit._base.pickling import exported
from seqkit._base.row_type import Row_co
from seqkit._core import Alignment, guess_kind
from seqkit._sequence.plain import Plain, letters_of


@exported("seqkit")
@dataclass(frozen=True, kw_only=True)
class Variant(Generic[Row_co]):
    """The target's `ref` is `alt` in the query. Positions are 0-based and half-open.

    On the reverse strand `alt` reads along the target, and the query's positions stay on its own.
    """

    kind: str
    """"substitution", "insertion", "deletion", or "unknown" for a run of N (in a protein, X)."""
    target_start: int
    target_end: int
    query_start: int
    query_end: int
    ref: Row_co
    alt: Row_co

    def __str__(self: "Variant[Any]") -> str:
        """As in `N501Y`, `69_70del` and `214_215insEPE`, counting from 1."""
        first, last = self.target_start + 1, self.target_end
        if self.kind == "insertion":
            return f"{last}_{first}ins{spelt(self.alt)}"
        if self.kind == "substitution":
            return f"{spelt(self.ref)}{first}{spelt(self.alt)}"
        return (
            f"{first}{f'_{last}' * (last > first)}{'del' if self.kind == 'deletion' else 'unknown'}"
        )


def variants(alignment: Alignment) -> list[Variant]:
    molecule = alignment._scorer and alignment._scorer.molecule
    is_protein = molecule == "protein" or guess_kind(alignment.target)[0] == "protein"
    return [
        Variant(
            kind=kind,
            target_start=j,
            target_end=end,
            query_start=i,
            query_end=stop,
            ref=ref,
            alt=alt,
        )
        for kind, j, end, i, stop, ref, alt in alignment._differences(
            ord("X" if is_protein else "N")
        )
    ]


def spelt(sequence: Plain) -> str:
    letters = letters_of(sequence)
    return letters if isinstance(letters, str) else f"[{' '.join(map(str, letters))}]"
