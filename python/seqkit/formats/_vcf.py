"""The VCF format, version 4.2, with a haploid sample for each query."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import IO, NamedTuple

from seqkit._base.errors import InputError
from seqkit._core import Alignment
from seqkit._io.record import Record
from seqkit._sequence.plain import Plain, letters_of

from ._named import NamedAlignment
from ._sam import records_of
from ._tables import write_fields

_CONTIG_NAME = re.compile(r"[0-9A-Za-z!#$%&+./:;?@^_|~-][0-9A-Za-z!#$%&*+./:;=?@^_|~-]*")
_NOT_A_NUCLEOTIDE = re.compile(r"[^ACGTURYSWKMBDHVNacgturyswkmbdhvn]")
# VCF has no codes for ambiguous bases.
_AS_BASES = str.maketrans("URYSWKMBDHV", "T" + "N" * 10)


class _Change(NamedTuple):
    """The reference's letters from `start` to `end` become `alt`."""

    start: int
    end: int
    alt: str


@dataclass
class _Sample:
    """What one query says about one target."""

    changes: set[_Change] = field(default_factory=set)
    aligned: list[range] = field(default_factory=list)
    unknown: list[range] = field(default_factory=list)

    def genotype(self, change: _Change) -> str:
        if change in self.changes:
            return "1"
        is_covered = any(
            span.start <= change.start and change.end <= span.stop for span in self.aligned
        )
        is_hidden = any(
            span.start < change.end and change.start < span.stop for span in self.unknown
        )
        return "0" if is_covered and not is_hidden else "."


def write_vcf(
    named: Iterable[NamedAlignment], out: IO[str], targets: Iterable[Record] | None
) -> None:
    """The records are sorted, so all alignments are read first."""
    from importlib.metadata import version

    contigs = {target.id: target for target in records_of(targets or ())}
    references: dict[str, str] = {}
    queries: dict[str, Record] = {}
    samples: dict[str, dict[str, _Sample]] = {}
    for each in named:
        for kind, known, record in (
            ("queries", queries, each.query),
            ("targets", contigs, each.target),
        ):
            if known.setdefault(record.id, record).sequence != record.sequence:
                raise InputError(f"two {kind} are called {record.id}, but VCF needs distinct names")
        _bases(each.query.sequence, each.query.id)
        if each.target.id not in references:
            references[each.target.id] = _bases(each.target.sequence, each.target.id)
        if each.alignment is not None:
            sample = samples.setdefault(each.target.id, {}).setdefault(each.query.id, _Sample())
            _add(sample, each.alignment, references[each.target.id])
    if stray := next((name for name in contigs if not _CONTIG_NAME.fullmatch(name)), None):
        raise InputError(f"VCF does not allow the target name {stray!r}; rename it")

    out.write(f"##fileformat=VCFv4.2\n##source=seqkit {version('seqkit')}\n")
    out.writelines(
        f"##contig=<ID={name},length={len(x.sequence)}>\n" for name, x in contigs.items()
    )
    out.write('##FILTER=<ID=PASS,Description="All filters passed">\n')
    out.write('##FORMAT=<ID=GT,Number=1,Type=String,Description="Genotype">\n')
    write_fields(
        out,
        "#CHROM",
        "POS",
        "ID",
        "REF",
        "ALT",
        "QUAL",
        "FILTER",
        "INFO",
        *["FORMAT"] * bool(queries),
        *queries,
    )
    nothing = _Sample()
    for name in filter(samples.__contains__, contigs):
        for change in sorted(
            {change for sample in samples[name].values() for change in sample.changes}
        ):
            ref = references[name][change.start : change.end]
            genotypes = (samples[name].get(query, nothing).genotype(change) for query in queries)
            write_fields(
                out,
                name,
                change.start + 1,
                ".",
                ref,
                change.alt,
                ".",
                "PASS",
                ".",
                "GT",
                *genotypes,
            )


def _bases(sequence: Plain, name: str) -> str:
    letters = letters_of(sequence)
    if not isinstance(letters, str):
        raise InputError(
            f"{name} is made of tokens, but VCF holds only nucleotides; use the format 'variants'"
        )
    if stray := _NOT_A_NUCLEOTIDE.search(letters):
        raise InputError(
            f"{name} has the letter {stray[0]!r}, but VCF holds only nucleotides; for "
            "proteins, use the format 'variants'"
        )
    return letters.upper().translate(_AS_BASES)


def _add(sample: _Sample, found: Alignment, reference: str) -> None:
    sample.aligned.append(range(found.target_start, found.target_end))
    changes = []
    for variant in found.variants:
        change = _Change(variant.target_start, variant.target_end, _bases(variant.alt, "the query"))
        if variant.ref and "N" in change.alt:
            sample.unknown.append(range(change.start, change.end))
        elif change.alt != reference[change.start : change.end]:
            changes.append(change)
    sample.changes.update(_anchored(_left_aligned(changes, reference), reference))


def _left_aligned(changes: list[_Change], reference: str) -> Iterator[_Change]:
    """A gap moves left through a repeat, up to a substitution or to one base from another gap."""
    limit = 0
    for start, end, alt in changes:
        is_gap = not alt or start == end
        while is_gap and start > limit and reference[start - 1] == (alt or reference[end - 1])[-1]:
            start, end, alt = start - 1, end - 1, alt[-1:] + alt[:-1]
        yield _Change(start, end, alt)
        limit = end + is_gap


def _anchored(changes: Iterable[_Change], reference: str) -> list[_Change]:
    """A gap takes in the base before it, or at the very start the base after.

    Changes that would then share a base become one.
    """
    records: list[_Change] = []
    for start, end, alt in changes:
        is_gap = not alt or start == end
        if records and records[-1].end == start and (is_gap or _lacks_anchor(records[-1])):
            before = records.pop()
            start, alt = before.start, before.alt + alt
        elif is_gap and start > 0:
            start, alt = start - 1, reference[start - 1] + alt
        if records and _lacks_anchor(records[-1]) and records[-1].end == start:
            before = records.pop()
            start, alt = before.start, before.alt + alt
        records.append(_Change(start, end, alt))
    if records and _lacks_anchor(first := records[0]):
        if first.end == len(reference):
            raise InputError("VCF cannot describe an empty query or target; leave it out")
        records[0] = _Change(0, first.end + 1, first.alt + reference[first.end])
    return [change for change in records if change.alt != reference[change.start : change.end]]


def _lacks_anchor(change: _Change) -> bool:
    return not change.alt or change.start == change.end
