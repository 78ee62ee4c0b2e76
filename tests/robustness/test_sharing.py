"""One aligner, used by eight threads at once."""

import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from seqkit import Aligner, Scorer
from support.batches import ragged

THREADS = 8

# Made anew for each use, so that the threads also race to fill a scorer's caches.
ALIGNERS = {
    "dna": lambda: Aligner(threads=2),
    "matrix": lambda: Aligner(Scorer(matrix="BLOSUM62", gap_extend=2), mode="local"),
    "band": lambda: Aligner("edit", mode="overlap", band=20),
    "function": lambda: Aligner(
        Scorer(function=lambda a, b: 2 - abs(ord(a) - ord(b)), gap_extend=3)
    ),
    "gap function": lambda: Aligner(Scorer(match=2, mismatch=-3, gap_function=abs), band=300),
}


def results(aligner, thread):
    # Tables of 300 by 300 are large enough to release the GIL.
    longest = 40 if aligner.scorer.gap_function else 300
    query, *targets = ragged(9, longest, "ACDEFGHIKLMNP"[thread : thread + 5], seed=thread)
    return [
        [aligner.align(target, other) for target in targets for other in targets[:3]],
        [aligner.score(target, query) for target in targets],
        list(aligner.align_pairs(targets, targets[::-1])),
        aligner.score_matrix(targets).tolist(),
        [(hit.index, hit.alignment) for hit in aligner.search(query, targets, top=3)],
        aligner.count_optimal(*targets[:2]),
    ]


@pytest.mark.parametrize("make", ALIGNERS.values(), ids=ALIGNERS)
@pytest.mark.filterwarnings("ignore::seqkit.SeqkitWarning")
def test_eight_threads_get_what_each_would_get_alone(make):
    shared, barrier = make(), threading.Barrier(THREADS)

    def work(thread):
        barrier.wait()
        return [results(shared, thread) for _ in range(3)]

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(THREADS) as pool:
            found = list(pool.map(work, range(THREADS)))
    finally:
        sys.setswitchinterval(interval)
    assert found == [[results(make(), thread)] * 3 for thread in range(THREADS)]
