"""The letter frequencies of random sequences."""

import math
import numbers
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from functools import lru_cache
from typing import Any, NamedTuple, Self, TypeAlias

from seqkit._base.errors import InputError, InputTypeError
from seqkit._scoring.known_letters import checked_sequence
from seqkit._scoring.scorer import Scorer
from seqkit._sequence.plain import Plain, letters_of

Frequencies: TypeAlias = Mapping[Any, float] | Iterable[Hashable]


class Composition(NamedTuple):
    """Letters in a fixed order, and the probability of each."""

    letters: str | tuple[Hashable, ...]
    shares: tuple[float, ...]

    @classmethod
    def of(cls, weights: Mapping[Any, float]) -> Self:
        letters = sorted((letter for letter in weights if weights[letter]), key=_order)
        total = math.fsum(weights.values())
        is_text = all(isinstance(letter, str) and len(letter) == 1 for letter in letters)
        shares = tuple(weights[letter] / total for letter in letters)
        return cls("".join(letters) if is_text else tuple(letters), shares)

    def items(self) -> Iterable[tuple[Hashable, float]]:
        return zip(self.letters, self.shares, strict=True)


def _order(letter: Hashable) -> str:
    # Other tokens may have no order, and keep the one that they came in.
    return letter if isinstance(letter, str) else ""


class Background(NamedTuple):
    """The composition of random queries, and that of random targets."""

    query: Composition
    target: Composition

    @classmethod
    def of(cls, weights: Mapping[Any, float]) -> Self:
        return cls(Composition.of(weights), Composition.of(weights))

    def columns(self, scorer: Scorer) -> list[tuple[float, float]]:
        """The score and the probability of each pair of letters."""
        return [
            (float(scorer.substitution(a, b)), p * q)
            for a, p in self.query.items()
            for b, q in self.target.items()
        ]


# Per thousand residues, from Robinson and Robinson as NCBI's blast_stat.c gives them.
_ROBINSON = {
    "A": 78.05, "C": 19.25, "D": 53.64, "E": 62.95, "F": 38.56,
    "G": 73.77, "H": 21.99, "I": 51.42, "K": 57.44, "L": 90.19,
    "M": 22.43, "N": 44.87, "P": 52.03, "Q": 42.64, "R": 51.29,
    "S": 71.20, "T": 58.41, "V": 64.41, "W": 13.30, "Y": 32.16,
}  # fmt: skip
PROTEIN = Background.of(_ROBINSON)
DNA = Background.of(dict.fromkeys("ACGT", 1))
RNA = Background.of(dict.fromkeys("ACGU", 1))

# Sequences are of a kind if this share of their letters is.
_NEARLY_ALL = 0.9
# Fewer distinct letters are some other alphabet that happens to be written in capitals.
_FEWEST_AMINO_ACIDS = 12


def chosen_background(scorer: Scorer, frequencies: Frequencies | None) -> Background:
    """The user's frequencies, or else the usual ones for the scorer."""
    if frequencies is None:
        if _is_protein_matrix(scorer):
            return PROTEIN
        for nucleotides in (DNA, RNA):
            if _knows(scorer, nucleotides):
                return nucleotides
        raise InputError("the matrix is for neither proteins nor nucleotides; give frequencies")
    weights = _checked_weights(frequencies)
    for is_query in (True, False):
        checked_sequence(tuple(weights), "frequencies", scorer, is_query=is_query)
    return Background.of(weights)


def observed_background(scorer: Scorer, query: Plain, targets: Iterable[Plain]) -> Background:
    """The usual frequencies for sequences of this kind, or else their own."""
    if _is_protein_matrix(scorer):
        return PROTEIN
    sides = _counted(scorer, [query]), _counted_once(scorer, tuple(targets))

    def mostly(letters: Iterable[str]) -> bool:
        return all(sum(side[x] for x in letters) >= _NEARLY_ALL * side.total() for side in sides)

    both = sides[0] + sides[1]
    nucleotides = RNA if both["U"] > both["T"] else DNA
    if mostly("ACGTUN") and _knows(scorer, nucleotides):
        return nucleotides
    is_varied = len(both.keys() & _ROBINSON) >= _FEWEST_AMINO_ACIDS
    if is_varied and mostly([*_ROBINSON, "X"]) and _knows(scorer, PROTEIN):
        return PROTEIN
    return Background(*map(Composition.of, sides))


def _counted(scorer: Scorer, sequences: Iterable[Plain]) -> Counter[Hashable]:
    counts: Counter[Hashable] = Counter()
    fold = scorer._substitution.fold
    for sequence in sequences:
        for letter, count in Counter(letters_of(sequence)).items():
            # A score function sees longer tokens as they are spelt.
            counts[fold(letter) if isinstance(letter, str) and len(letter) == 1 else letter] += (
                count
            )
    return counts


# Every query of `search_many` has the same sample of targets.
_counted_once = lru_cache(2)(_counted)


def _is_protein_matrix(scorer: Scorer) -> bool:
    return scorer.matrix is not None and _knows(scorer, PROTEIN)


def _knows(scorer: Scorer, background: Background) -> bool:
    unknown = scorer._substitution.first_unknown
    return (
        unknown(background.query.letters, is_query=True) is None
        and unknown(background.target.letters, is_query=False) is None
    )


def _checked_weights(given: Any) -> dict[Hashable, float]:
    if not isinstance(given, Mapping):
        try:
            given = Counter(letters_of(given) if isinstance(given, bytes) else iter(given))
        except TypeError:
            raise InputTypeError(
                "frequencies must be a mapping from letters to weights, or letters such as "
                f"'ACGT', not {given!r:.60}"
            ) from None
        if any(isinstance(letter, numbers.Real) and 0 < float(letter) < 1 for letter in given):
            raise InputError(
                "frequencies looks like a list of probabilities; say which letter has which, as "
                "in {'A': 0.3, 'C': 0.2, 'G': 0.2, 'T': 0.3}"
            )
    for letter, weight in given.items():
        if not isinstance(weight, numbers.Real):
            raise InputTypeError(f"the frequency of {letter!r} must be a number, not {weight!r}")
        if not 0 <= float(weight) < math.inf:
            raise InputError(
                f"the frequency of {letter!r} is {weight}; it must be finite and not negative"
            )
    if not any(given.values()):
        raise InputError("frequencies must give at least one letter a weight above 0")
    return {letter: float(weight) for letter, weight in given.items()}
