"""The header line of FASTA and FASTQ."""

from .lines import Lines


def split_header(lines: Lines, header: str) -> tuple[str, str]:
    """The id and the description in the line just taken, which starts with ">" or "@"."""
    words = header[1:].split(maxsplit=1)
    if not words:
        raise lines.error(f"the header is empty; put an id after the {header[0]!r}")
    return words[0], "".join(words[1:])
