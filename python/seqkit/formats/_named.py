"""`NamedAlignment`: an alignment with all that a file says about it."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import KW_ONLY, dataclass, replace

from seqkit._alignment.strand import along_target
from seqkit._base.choices import checked_name
from seqkit._base.errors import InputError, InputTypeError
from seqkit._base.pickling import exported
from seqkit._batch.alignments import Alignments
from seqkit._core import Alignment
from seqkit._io.record import Record, as_record
from seqkit._search.hit import SearchHit
from seqkit._sequence.plain import Plain, letters_of

from ._tables import Row

COLUMNS = (
    "query", "target", "strand", "score", "identity", "query_start", "query_end", "query_length",
    "target_start", "target_end", "target_length", "matches", "mismatches", "insertions",
    "deletions", "cigar",
)  # fmt: skip
SIGNIFICANCE = ("evalue", "bit_score")


@exported("seqkit.formats")
@dataclass(frozen=True)
class NamedAlignment:
    """An alignment, or `None` for a pair that has none, with the records that it is of.

    With `strand="-"`, the alignment is of the reverse complement of `query`. One that knows its own
    strand needs none.
    """

    alignment: Alignment | None
    query: Record
    target: Record
    _: KW_ONLY
    strand: str = "+"
    evalue: float | None = None
    bit_score: float | None = None

    def __post_init__(self) -> None:
        checked_name(self.strand, ("+", "-"), "strand")
        if not isinstance(self.alignment, Alignment | None):
            raise InputTypeError(
                f"alignment must be an Alignment, not {type(self.alignment).__name__}"
            )
        for name, record in (("query", self.query), ("target", self.target)):
            if not isinstance(record, Record):
                raise InputTypeError(f"{name} must be a seqkit.Record, not {type(record).__name__}")
            aligned = getattr(self.alignment, name, record.sequence)
            if len(aligned) != len(record.sequence):
                raise InputError(
                    f"the {name} {record.id} has {len(record.sequence)} letters, but that of the "
                    f"alignment has {len(aligned)}"
                )


def each_named(
    results: object, *, shares_targets: bool = False, has_evalues: bool = True
) -> Iterator[NamedAlignment]:
    """What has no record of its own is called "query" or "target", and numbered.

    With `shares_targets`, such targets have one name for as long as their letters are equal. Every
    alignment comes with its query as that reads along the target.
    """
    for each in _named(results, shares_targets=shares_targets, has_evalues=has_evalues):
        if each.alignment is None or each.alignment.strand == "+":
            yield each
        else:
            yield replace(each, alignment=along_target(each.alignment), strand="-")


def _named(results: object, *, shares_targets: bool, has_evalues: bool) -> Iterator[NamedAlignment]:
    if isinstance(results, Alignment | NamedAlignment | SearchHit):
        results = [results]
    if isinstance(results, str) or not isinstance(results, Iterable):
        raise InputTypeError(f"expected alignments or search hits, not {type(results).__name__}")
    names = _Names(shares_targets=shares_targets)
    for index, result in enumerate(results):
        if isinstance(result, NamedAlignment):
            yield result
        elif isinstance(result, SearchHit):
            found, (query, target) = result.alignment, result.alignment._records
            yield NamedAlignment(
                found,
                query or _record(names.of_search(result), found.query),
                target or names.target(result.target_id or f"target{result.index}", found.target),
                evalue=result.evalue if has_evalues else None,
                bit_score=result.bit_score if has_evalues else None,
            )
        elif isinstance(result, Alignment):
            query, target = result._records
            query = query or _record(f"query{index}", result.query)
            yield NamedAlignment(
                result, query, target or names.target(f"target{index}", result.target)
            )
        elif result is None:
            sides = results._sides if isinstance(results, Alignments) else None
            pair = [(x.given(index), x.plain[index]) for x in sides] if sides else [(None, "")] * 2
            query = as_record(*pair[0]) or _record(f"query{index}", pair[0][1])
            target = as_record(*pair[1]) or names.target(f"target{index}", pair[1][1])
            yield NamedAlignment(None, query, target)
        else:
            raise InputTypeError(
                f"item {index} is no alignment or search hit but {type(result).__name__}"
            )


class _Names:
    """Keeps the names that are made up distinct."""

    def __init__(self, *, shares_targets: bool) -> None:
        self._searches: dict[object, str] = {}
        self._targets: dict[Plain, Record] | None = {} if shares_targets else None
        self._taken: set[str] = set()

    def of_search(self, hit: SearchHit) -> str:
        if hit._significance.is_one_of_many:
            return f"query{hit.query_index}"
        name = f"query{len(self._searches) or ''}"
        return self._searches.setdefault(hit._significance, name)

    def target(self, name: str, sequence: Plain) -> Record:
        if self._targets is None:
            return _record(name, sequence)
        if sequence not in self._targets:
            if name in self._taken:  # Searches of two lists number their targets alike.
                name = f"{name}_{len(self._targets)}"
            self._taken.add(name)
            self._targets[sequence] = _record(name, sequence)
        return self._targets[sequence]


def _record(name: str, sequence: Plain) -> Record:
    return Record(name, "", letters_of(sequence))  # type: ignore[arg-type]  # Tables take tokens too.


def best_first(
    named: Iterable[NamedAlignment], *, minimize: bool
) -> list[tuple[NamedAlignment, Alignment]]:
    """Those that have an alignment. `minimize` is for one that does not know its scorer."""

    def rank(pair: tuple[NamedAlignment, Alignment]) -> float:
        _, found = pair
        is_cost = minimize or (found._scorer is not None and found._scorer.minimize)
        return found.score if is_cost else -found.score

    return sorted(((each, each.alignment) for each in named if each.alignment), key=rank)


def merged_matches(cigar: str) -> str:
    """The CIGAR with `M` for every stretch of `=` and `X`."""
    return re.sub(
        r"(\d+[=X])+", lambda runs: f"{sum(map(int, re.findall('[0-9]+', runs[0])))}M", cigar
    )


def query_range(named: NamedAlignment, found: Alignment) -> tuple[int, int]:
    """The aligned part of the query, on the strand that it was given on."""
    if named.strand == "+":
        return found.query_start, found.query_end
    return len(found.query) - found.query_end, len(found.query) - found.query_start


def gapped_text(named: NamedAlignment, found: Alignment) -> tuple[str, str]:
    rows = tuple(row.decode("latin-1") if isinstance(row, bytes) else row for row in found.aligned)
    if not all(isinstance(row, str) for row in rows):
        raise InputError(f"{named.query.id} is made of tokens, but this format holds only text")
    return rows[0], rows[1]


def row_of(named: NamedAlignment) -> Row:
    row = {column: getattr(named.alignment, column, None) for column in COLUMNS}
    row.update(
        query=named.query.id,
        target=named.target.id,
        strand=named.strand,
        query_length=len(named.query.sequence),
        target_length=len(named.target.sequence),
        evalue=named.evalue,
        bit_score=named.bit_score and round(named.bit_score, 2),
    )
    if named.alignment is not None:
        row["query_start"], row["query_end"] = query_range(named, named.alignment)
        row["identity"] = round(named.alignment.identity, 6)
    return row
