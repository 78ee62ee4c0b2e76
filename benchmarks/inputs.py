"""Real sequences for the races, read from a folder of public data."""

import random
from dataclasses import dataclass
from pathlib import Path

import click

import seqkit

DEFAULT_DATA = Path(__file__).resolve().parents[2] / "shared" / "data"

data_option = click.option(
    "--data",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    default=DEFAULT_DATA,
    help="The folder of real sequences.",
)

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
        return self.rng.sample(self.yeast_proteome(), count)

    def yeast_proteome(self) -> list[str]:
        return self.sequences("yeast_proteome.fasta.gz")

    def short_reads(self, count: int) -> Pairs:
        """Reads with 2% simulated errors, each with the 150 letters of E. coli it came from."""
        (genome,) = self.sequences("ecoli_k12.fasta.gz")
        starts = self.rng.sample(range(len(genome) - 150), count)
        windows = [genome[start : start + 150] for start in starts]
        return [("".join(map(self._misread, window)), window) for window in windows]

    def _misread(self, base: str) -> str:
        """Of the errors, 80% are substitutions, 10% insertions and 10% deletions."""
        draw = self.rng.random() / 0.02
        if draw >= 1:
            return base
        if draw < 0.8:
            return self.rng.choice("ACGT".replace(base, ""))
        return base + self.rng.choice("ACGT") if draw < 0.9 else ""


def cells(pairs: Pairs) -> int:
    """The size of the pairs' full tables."""
    return sum(len(query) * len(target) for query, target in pairs)
