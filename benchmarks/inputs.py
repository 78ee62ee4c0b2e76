"""Real sequences for the races, read from a folder of public data."""

import random
from dataclasses import dataclass
from pathlib import Path

import seqkit

DEFAULT_DATA = Path(__file__).resolve().parents[2] / "shared" / "data"

Pairs = list[tuple[str, str]]


@dataclass(frozen=True)
class Inputs:
    """The data folder, and the seeded generator that samples from it."""

    folder: Path
    rng: random.Random

    def sequences(self, name: str) -> list[str]:
        return [record.sequence.upper() for record in seqkit.read(self.folder / name)]

    def coronaviruses(self) -> list[str]:
        """Four bovine and four murine genomes of 31 kb."""
        return self.sequences("ten_sequences.fasta")[2:]

    def yeast_proteins(self, count: int) -> list[str]:
        return self.rng.sample(self.sequences("yeast_proteome.fasta.gz"), count)


def cells(pairs: Pairs) -> int:
    """The size of the pairs' full tables."""
    return sum(len(query) * len(target) for query, target in pairs)
