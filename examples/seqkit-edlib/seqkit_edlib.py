"""An example seqkit plugin: a bisulfite scorer and an aligner around edlib."""

from collections.abc import Hashable, Sequence
from typing import Any

import edlib

import seqkit

Letters = str | bytes | tuple[Hashable, ...]

# edlib's modes, by the ends that they leave free.
MODES = {
    frozenset[str](): "NW",
    frozenset({"target_end"}): "SHW",
    frozenset({"target_start", "target_end"}): "HW",
}


def bisulfite(read: str, reference: str) -> int:
    """Bisulfite turns an unmethylated C into a T, so that is no sign of a wrong place."""
    return 2 if read == reference or (read, reference) == ("T", "C") else -3


class Edlib(seqkit.Backend):
    """Edit distance by edlib. Its alignments are optimal, but it breaks ties in its own way."""

    @classmethod
    def unsupported(cls, settings: seqkit.Settings) -> str | None:
        scorer = settings.scorer
        costs = (scorer.match, scorer.mismatch, scorer.gap_open, scorer.gap_extend)
        if not scorer.minimize or costs != (0, 1, 0, 1):
            return "edlib has only unit costs, as in the scorer 'edit'"
        if settings.mode == "local" or settings.free_ends not in MODES:
            return "edlib has only the modes global, prefix and infix"
        if settings.band is not None or settings.gaps != "left":
            return "edlib takes neither a band nor a side for gaps"
        return None

    def align(self, query: Letters, target: Letters) -> seqkit.Alignment:
        if not query or not target:  # edlib gives no path for these.
            skipped = 0 if self.settings.free_ends else len(target)
            cigar = f"{len(query)}I" if query else f"{skipped}D" if skipped else ""
            return seqkit.Alignment(query, target, score=len(query) + skipped, cigar=cigar)
        found = self._run(query, target, "path")
        return seqkit.Alignment(
            query,
            target,
            score=found["editDistance"],
            cigar=found["cigar"],
            target_start=found["locations"][0][0],
        )

    def score(self, query: Letters, target: Letters) -> float:
        return int(self._run(query, target, "distance")["editDistance"])

    def _run(self, query: Letters, target: Letters, task: str) -> Any:
        mode = MODES[self.settings.free_ends]
        return edlib.align(*self._encoded(query, target), mode=mode, task=task)

    def _encoded(self, *sequences: Letters) -> list[bytes]:
        """One byte for each letter, shared by the letters that the scorer takes for the same."""
        same = self.settings.scorer.same_letter
        texts: list[Sequence[Hashable]] = [
            each.decode("latin-1") if isinstance(each, bytes) else each for each in sequences
        ]
        codes: dict[Hashable, int] = {}
        for letter in {letter for text in texts for letter in text}:
            known = (code for other, code in codes.items() if same(letter, other))
            codes[letter] = next(known, max(codes.values(), default=-1) + 1)
            if codes[letter] > 255:
                raise seqkit.InputError("edlib takes at most 256 distinct letters")
        return [bytes(map(codes.__getitem__, text)) for text in texts]


@seqkit.hookimpl
def seqkit_scorers() -> dict[str, seqkit.Scorer]:
    return {"bisulfite": seqkit.Scorer(function=bisulfite, gap_open=5, gap_extend=2)}


@seqkit.hookimpl
def seqkit_aligners() -> dict[str, type[seqkit.Backend]]:
    return {"edlib": Edlib}
