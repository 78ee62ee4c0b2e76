"""`HitTable`: what the hits of `search_many` tell, worked out with no object for each."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING

from seqkit import _core
from seqkit._base.errors import SeqkitError
from seqkit._batch.alignments import Alignments, Counts
from seqkit._batch.scores import Scores
from seqkit._batch.side import Side

from .maker import HitMaker
from .ranking import Ranked
from .significance import Significance, why_no_evalues

if TYPE_CHECKING:
    from .statistics.composition import CompositionBias

# Each pair of a batch holds its own copy of the letters.
_LETTERS_AT_ONCE = 2**24
_PAIRS_AT_ONCE = 2**14


class HitTable:
    """Every array has an entry for each hit."""

    def __init__(self, ranked: Ranked, maker: HitMaker) -> None:
        import numpy as np

        self.ranked = ranked
        self.maker = maker
        indices, self._places = np.unique(ranked.queries, return_inverse=True)
        self._queries = Side([maker.query(index)[1] for index in indices.tolist()], "queries")
        self._forward, strands = maker.runner.on_strands(self._queries)
        self._oriented = Side([x for side in strands.values() for x in side.plain], "queries")
        self._oriented_places = self._places + len(indices) * (len(strands) - 1) * ranked.is_reverse
        self.query_lengths = self._queries.lengths()[self._places]
        self.target_lengths = maker.targets.lengths()[ranked.targets]

    @cached_property
    def counts(self) -> Counts:
        """The numbers and the CIGAR of each alignment."""
        import numpy as np

        paths = self.ranked.paths
        if self.maker.aligning.per_target > 1 or not len(paths):
            return Alignments(paths.tolist())._counts(cigars=True)
        has_path = paths.astype(bool)
        groups = [*self._batches(np.flatnonzero(~has_path))]
        parts = list(map(self._aligned, groups))
        if has_path.any():
            groups.append(np.flatnonzero(has_path))
            parts.append(self._indexed(groups[-1]))
        order = np.argsort(np.concatenate(groups))
        counts = Counts._make(np.concatenate(column)[order] for column in zip(*parts, strict=True))
        return counts._replace(is_reverse=self.ranked.is_reverse)

    def significance(self) -> tuple[Scores, Scores]:
        """The E-values and the bit scores, which are NaN where there are none."""
        import numpy as np

        evalues, bit_scores, biases = (np.full(len(self._places), math.nan) for _ in range(3))
        if why_no_evalues(self.maker.settings):
            return evalues, bit_scores
        hits_of: list[list[int]] = [[] for _ in self._queries.plain]
        for hit, place in enumerate(self._places.tolist()):
            hits_of[place].append(hit)
        searches: list[tuple[Significance, list[int]]] = []
        # Queries of one kind share their constants.
        alike: dict[CompositionBias, list[int]] = {}
        for query, hits in zip(self._queries.plain, hits_of, strict=True):
            searched = self.maker.significance(query)
            if composition := searched.composition_bias():
                searches.append((searched, hits))
                alike.setdefault(composition, []).extend(hits)
        for composition, places in alike.items():
            biases[places] = self._biases(composition, np.array(places))
        for searched, hits in searches:
            scores = self.ranked.scores[hits].tolist()
            evalues[hits] = list(map(searched.evalue, scores, biases[hits].tolist()))
            bit_scores[hits] = list(map(searched.bit_score, scores))
        return evalues, bit_scores

    def _biases(self, composition: "CompositionBias", hits: Scores) -> list[float]:
        if self.maker.settings.scorer.function is not None:
            # A function is asked only about the letters near each hit.
            return [hit._bias for hit in self.maker.hits(self.ranked.taken(hits))]
        fields = (
            self._oriented_places,
            self.ranked.targets,
            self.counts.cigars,
            self.counts.path_query_starts,
            self.counts.target_starts,
            self.ranked.scores,
        )
        placed = zip(*(column[hits].tolist() for column in fields), strict=True)
        return composition.biases(self._oriented.sequences, self.maker.targets.sequences, placed)

    def _batches(self, hits: Scores) -> Iterator[Scores]:
        letters = (self.query_lengths + self.target_lengths)[hits].cumsum()
        start = 0
        while start < len(hits):
            end = int(letters.searchsorted(letters[start] + _LETTERS_AT_ONCE, "right"))
            end = min(end, start + _PAIRS_AT_ONCE)
            yield hits[start:end]
            start = end

    def _aligned(self, hits: Scores) -> Counts:
        queries = self._oriented.chosen(self._oriented_places[hits].tolist())
        targets = self.maker.targets.chosen(self.ranked.targets[hits].tolist())
        try:
            found = self._forward.align_pairs(queries, targets, None)
        except SeqkitError:
            found = None  # Its message counts pairs, but that of a hit names the sequences.
        if found is None:
            found = Alignments([hit.alignment for hit in self.maker.hits(self.ranked.taken(hits))])
        return found._counts(cigars=True)

    def _indexed(self, hits: Scores) -> Counts:
        import numpy as np

        paths = self.ranked.paths[hits].tolist()
        cigars, *starts = ([path[field] for path in paths] for field in range(3))
        operations = np.frombuffer(_core.count_cigars(cigars), "int64").reshape(-1, 4).T
        known = self.ranked.scores[hits].astype("float64"), self.ranked.is_reverse[hits]
        return Counts._make([*known, *map(np.array, starts), *operations, np.array(cigars, object)])
