"""Sequences and settings that do not suit the scorer."""

from itertools import product

from seqkit._base.errors import warn
from seqkit._scoring.scorer import Scorer
from seqkit._scoring.substitution import ByEquality, ByMatrix
from seqkit._sequence.plain import Plain
from seqkit._settings import Settings

from .kinds import NUCLEOTIDES, Guess, not_a_sequence


def check_pair(scorer: Scorer, query: Plain, target: Plain) -> bool:
    """Warns about the pair, or else returns `True`."""
    down, across = Guess.of(query, "the query"), Guess.of(target, "the target")
    # The usual first call of an aligner, which no rule below objects to.
    if down.kind == across.kind == "dna" and scorer._molecule != "protein":
        return True
    return check_guesses(scorer, [down], [across])


def check_guesses(scorer: Scorer, queries: list[Guess], targets: list[Guess]) -> bool:
    """Warns about the first mistake on either side, or else returns `True`."""
    remedy = "use search, score_matrix or align_pairs"
    guesses, is_biological = [*queries, *targets], scorer._molecule is not None
    problem = not_a_sequence(guesses, remedy=remedy, is_biological=is_biological)
    problems = [problem, *(_wrong_letters(scorer, guess) for guess in guesses)]
    problems += (_unlike_letters(scorer, *pair) for pair in product(queries, targets))
    if problem := next(filter(None, problems), None):
        warn(problem)
    return problem is None


def _wrong_letters(scorer: Scorer, guess: Guess) -> str | None:
    name, _, kind, is_sure = guess
    if kind == "gapped" and isinstance(scorer._substitution, ByEquality):
        return (
            f"{name} already has gaps, and '-' is scored as a letter; take them out with "
            ".replace('-', ''), or score aligned rows with Scorer.rescore"
        )
    if is_sure and kind == "protein" and scorer._molecule == "dna":
        # A matrix refuses the letters, which says the same.
        if scorer.matrix is None:
            return (
                f"{name} looks like a protein, but the scorer is for DNA; use the scorer 'protein'"
            )
    elif is_sure and kind in NUCLEOTIDES and scorer._molecule == "protein":
        return (
            f"{name} looks like DNA or RNA, but the scorer is for proteins; translate it, or "
            "compare nucleotides under the scorer 'dna'"
        )
    return None


def _unlike_letters(scorer: Scorer, query: Guess, target: Guess) -> str | None:
    if not isinstance(scorer._substitution, ByEquality):
        return None
    for one, other in ((query, target), (target, query)):
        if one.kind == "rna" and other.kind == "dna":
            return (
                f"{one.name} has U and {other.name} has T, which this scorer takes for a "
                "mismatch; use the scorer 'dna-iupac', or write U as T"
            )
        if one.kind == "protein" and other.kind in NUCLEOTIDES and one.is_sure and other.is_sure:
            return (
                f"{one.name} looks like a protein and {other.name} like DNA or RNA, and seqkit "
                "does not translate; translate the nucleotides first"
            )
    return None


def check_settings(settings: Settings) -> bool:
    """Warns if no pair could give anything but the empty alignment, or else returns `True`."""
    if not allows_empty_alignment(settings) or not _never_gains(settings.scorer):
        return True
    warn(
        "no pair of letters gains under this scorer, so where the ends are free the empty "
        "alignment always wins; use the mode 'infix' or 'global', or a scorer that rewards matches"
    )
    return False


def allows_empty_alignment(settings: Settings) -> bool:
    """Whether any two sequences may stay wholly unaligned."""
    ends = settings.free_ends
    may_pass = {"query_start", "target_end"} <= ends or {"target_start", "query_end"} <= ends
    return settings.mode in ("local", "extend") or (may_pass and settings.band is None)


def _never_gains(scorer: Scorer) -> bool:
    source, sign = scorer._substitution, -1 if scorer.minimize else 1
    if not isinstance(source, ByEquality | ByMatrix):
        return False
    scores = source.known_scores()
    # A scorer of zeros only prices the gaps of a profile or a similarity array.
    return all(sign * score <= 0 for score in scores) and any(scores)
