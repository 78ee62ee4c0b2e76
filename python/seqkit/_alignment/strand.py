"""An alignment on the strand along which its CIGAR reads."""

from seqkit._core import Alignment
from seqkit._sequence.strands import other_strand


def along_target(alignment: Alignment) -> Alignment:
    """The alignment with its query as that reads along the target, and so on the forward strand."""
    if alignment.strand == "+":
        return alignment
    return alignment._with_query(other_strand(alignment.query, "the query"), False)
