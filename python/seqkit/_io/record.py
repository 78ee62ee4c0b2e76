"""One named sequence from a file."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Record:
    """A sequence with its header: `id` is the first word and `description` is the rest."""

    id: str
    description: str
    sequence: str
