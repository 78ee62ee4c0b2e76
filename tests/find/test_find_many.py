"""`find_many` equals a loop over `find`."""

import pickle
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from seqkit import InputError, Record, find, find_many, formats

tolerances = st.sampled_from(
    [{}, {"algorithm": "kmp"}, {"max_mismatches": 1}, {"max_edits": 1}, {"max_edits": 2}]
)
others = st.fixed_dictionaries(
    {"report": st.sampled_from(["best", "all"]), "strand": st.sampled_from(["forward", "both"])},
    optional={"circular": st.booleans(), "iupac": st.booleans()},
)


@pytest.mark.filterwarnings("ignore::seqkit.SeqkitWarning")
@settings(max_examples=500)
@given(
    st.lists(st.text("ACG", min_size=3, max_size=6), min_size=1, max_size=9),
    st.lists(
        st.text("ACGT", max_size=30) | st.sampled_from(["ACGU", "acgé", b"ACG\nACG"]), max_size=6
    ),
    tolerances,
    others,
)
def test_each_text_gives_what_it_gives_alone(motifs, texts, tolerance, options):
    expected = [
        (at, hit)
        for at, text in enumerate(texts)
        for hit in find(motifs, text, **tolerance, **options)
    ]
    hits = find_many(motifs, iter(texts), **tolerance, **options)
    assert [(hit.text_index, hit) for hit in hits] == expected
    assert hits.text_indices.tolist() == [at for at, _ in expected]
    assert [hit.alignment for hit in hits[-3:]] == [hit.alignment for _, hit in expected[-3:]]


def test_tokens_are_searched_too():
    hits = find_many(["to", "be"], [["to", "be"], ["or"], ["not", "to", "be"]])
    assert (hits.text_indices.tolist(), hits.starts.tolist()) == ([0, 2], [0, 1])


def test_errors_name_the_text_and_the_limit_counts_all_hits():
    with pytest.raises(InputError, match=r"texts\[1\].*RNA"):
        find_many("GATT", ["GATT", "GAUU"], strand="both")
    assert len(find_many("A", ["AA"] * 3, max_hits=6)) == 6
    with pytest.raises(InputError, match="more than 5 hits"):
        find_many("A", ["AA"] * 3, max_hits=5)


def test_a_misspelt_option_is_named():
    with pytest.raises(TypeError, match="max_edits"):
        find_many("A", ["A"], max_edit=1)


@pytest.mark.parametrize("kind", [list, iter])
def test_small_chunks_of_uneven_texts_change_nothing(kind, monkeypatch):
    rng = random.Random(4)
    lengths = rng.choices([0, 5, 30, 400], [1, 5, 9, 1], k=200)
    texts = [
        Record(f"text{index}", "", "".join(rng.choices("AC", k=length)))
        for index, length in enumerate(lengths)
    ]
    expected = [
        (f"text{index}", hit.start, hit.end, hit.alignment.cigar)
        for index, text in enumerate(texts)
        for hit in find("ACCAACA", text, max_edits=1)
    ]
    monkeypatch.setattr("seqkit._batch.side._CHUNK_LETTERS", 100)
    hits = find_many("ACCAACA", kind(texts), max_edits=1)
    for found in (hits, pickle.loads(pickle.dumps(hits))):
        names = formats.columns(found)["sequence"]
        fields = [(hit.start, hit.end, hit.alignment.cigar) for hit in found]
        assert [(name, *rest) for name, rest in zip(names, fields, strict=True)] == expected
    assert b"KeptTexts" not in pickle.dumps(hits)
