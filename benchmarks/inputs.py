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

    def distant_coronaviruses(self) -> tuple[str, str]:
        """A bovine genome and a murine one."""
        genomes = self.coronaviruses()
        return self.rng.choice(genomes[:4]), self.rng.choice(genomes[4:])

    def yeast_proteins(self, count: int) -> list[str]:
        return self.rng.sample(self.yeast_proteome(), count)

    def yeast_proteome(self) -> list[str]:
        return self.sequences("yeast_proteome.fasta.gz")

    def ecoli_windows(self, count: int, length: int) -> list[str]:
        (genome,) = self.sequences("ecoli_k12.fasta.gz")
        starts = self.rng.sample(range(len(genome) - length), count)
        return [genome[start : start + length] for start in starts]

    def nanopore_pairs(self, count: int) -> Pairs:
        """Real reads of phage lambda, each with its part of the reference."""
        records = self.sequences("nanopore_pairs.fasta.gz")
        return self.rng.sample(list(zip(records[::2], records[1::2], strict=True)), count)

    def short_reads(self, count: int) -> Pairs:
        return self.simulated_reads(count, length=150, error_rate=0.02)

    def simulated_reads(self, count: int, *, length: int, error_rate: float) -> Pairs:
        """Reads with simulated errors, each with the letters of E. coli it came from."""
        return [
            ("".join(self._misread(base, error_rate) for base in window), window)
            for window in self.ecoli_windows(count, length)
        ]

    def _misread(self, base: str, error_rate: float) -> str:
        """Of the errors, 80% are substitutions, 10% insertions and 10% deletions."""
        draw = self.rng.random() / error_rate
        if draw >= 1:
            return base
        if draw < 0.8:
            return self.rng.choice("ACGT".replace(base, ""))
        return base + self.rng.choice("ACGT") if draw < 0.9 else ""


def cells(pairs: Pairs) -> int:
    """The size of the pairs' full tables."""
    return sum(len(query) * len(target) for query, target in pairs)
