"""Motifs that cannot be meant for the text in which they are sought."""

from itertools import islice

from seqkit._base.errors import warn
from seqkit._sequence.iupac import COMPLEMENT
from seqkit._sequence.plain import Plain, letters_of

from .kinds import NUCLEOTIDES, Guess, not_a_sequence

_SAMPLE_MOTIFS = 16


def check_motifs(motifs: dict[str, Plain], text: Guess, *, iupac: bool) -> None:
    first_motifs = list(islice(motifs.items(), _SAMPLE_MOTIFS))
    # The usual call, which no rule below objects to. Asking them is slow beside a short search.
    if text.kind == "dna" and all(type(x) is str and not x.strip("ACGT") for _, x in first_motifs):
        return
    sample = [Guess.of(motif, name) for name, motif in first_motifs]
    is_biological = any(each.kind in NUCLEOTIDES for each in (text, *sample))
    problem = not_a_sequence([text, *sample], remedy="loop over them", is_biological=is_biological)
    if problem is None and text.kind == "gapped" and not any("-" in _text(x) for x in sample):
        problem = f"{text.name} has gaps, which hide a motif; take them out with .replace('-', '')"
    if problem is None and text.kind in NUCLEOTIDES and not iupac:
        problem = next(filter(None, (_foreign_letters(motif, text) for motif in sample)), None)
    if problem:
        warn(problem)


def _text(guess: Guess) -> str:
    letters = letters_of(guess.sequence)
    return letters.upper() if isinstance(letters, str) else ""


def _foreign_letters(motif: Guess, text: Guess) -> str | None:
    """`text` is made of nucleotides."""
    letters = set(_text(motif))
    foreign = {"dna": "U", "rna": "T"}.get(text.kind)
    if letters <= COMPLEMENT.keys() | {"I"} and letters & set("ACGTU"):
        if foreign in letters:
            return (
                f"{motif.name} has {foreign}, but {text.name} is {text.kind.upper()}; with "
                "iupac=True (--iupac), U is the same as T"
            )
        if text.is_sure and (codes := letters.difference("ACGTU")):
            return (
                f"{motif.name} has the ambiguity code {min(codes)}, which matches only itself "
                "without iupac=True (--iupac)"
            )
    elif text.is_sure and (strays := letters - COMPLEMENT.keys()):
        return (
            f"{motif.name} has the letter {min(strays)!r}, but {text.name} is made of "
            "nucleotides; give a motif of nucleotides"
        )
    return None
