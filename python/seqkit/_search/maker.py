"""`HitMaker`: what `SearchHits` needs to make a hit when it is read."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from seqkit._batch.runner import Runner
from seqkit._batch.side import Side
from seqkit._sequence.plain import Plain
from seqkit._settings import Settings

from .aligning import Aligning, with_path
from .call import first_letters
from .hit import SearchHit
from .ranking import Ranked
from .significance import Searched, Significance, StatisticsInputs


@dataclass
class HitMaker:
    """Makes a hit when it is read. Of a stream, it holds only the queries that have one."""

    runner: Runner
    aligning: Aligning
    settings: Settings
    targets: Side
    is_among_others: bool
    _queries: dict[int, tuple[object, Plain]] = field(default_factory=dict)
    _sizes: dict[int, Searched] = field(default_factory=dict)

    def keep(self, chunk: Side, indices: list[int]) -> None:
        given, letters, first = chunk.sequences.given or chunk.plain, chunk.plain, chunk.first
        self._queries.update(
            (index, (given[index - first], letters[index - first])) for index in indices
        )

    def widened(self, ranked: Ranked, top: int | None) -> Ranked:
        """With several hits in each target. No other target can have one among the `top`."""
        import numpy as np

        rows: list[tuple[Any, ...]] = []
        pairs = zip(ranked.queries.tolist(), ranked.targets.tolist(), strict=True)
        for query, group in itertools.groupby(pairs, lambda pair: pair[0]):
            targets = [
                (target, self.targets.plain[target], self.targets.label(target))
                for _, target in group
            ]
            for target, found in self.aligning.in_each(
                self.query(query)[1], f"queries[{query}]", targets
            )[:top]:
                rows.append((query, target, found.score, found.strand == "-", found))
        return Ranked(
            *(
                np.fromiter((row[at] for row in rows), column.dtype, len(rows))
                for at, column in enumerate(ranked)
            )
        )

    def hits(self, ranked: Ranked) -> Iterator[SearchHit]:
        return map(self._hit, *(column.tolist() for column in ranked))

    def _hit(self, query: int, target: int, score: float, is_reverse: bool, path: Any) -> SearchHit:
        (given, letters), sequence = self.query(query), self.targets.plain[target]
        found = (
            with_path(letters, sequence, score, is_reverse, path) if type(path) is tuple else path
        )
        if found is None:
            labels = f"queries[{query}]", self.targets.label(target)
            found = self.aligning.one(letters, sequence, *labels, sign="+-"[is_reverse])
            assert found is not None
        record, settings = self.targets.given(target), self.settings
        # A frozen dataclass takes three times as long to set its own fields.
        hit = object.__new__(SearchHit)
        vars(hit).update(
            index=target,
            score=found.score,
            alignment=found._remembering(given, record, settings.scorer._summary),
            target_id=getattr(record, "id", None),
            query_index=query,
            _significance=self.significance(letters),
        )
        return hit

    def significance(self, query: Plain) -> Significance:
        searched = self._sizes.get(len(query)) or self._size_for(len(query))
        inputs = StatisticsInputs(self.settings, query, self._sample)
        return Significance(searched, inputs, is_one_of_many=True)

    def _size_for(self, length: int) -> Searched:
        letters = self.targets.letter_count - length * self.is_among_others
        searched = Searched(length, letters, len(self.targets) - self.is_among_others)
        return self._sizes.setdefault(length, searched)

    def query(self, index: int) -> tuple[object, Plain]:
        """A query as it was given, and its letters."""
        return (
            (self.targets.given(index), self.targets.plain[index])
            if self.is_among_others
            else self._queries[index]
        )

    @cached_property
    def _sample(self) -> list[Plain]:
        return first_letters(self.targets.plain, [])
