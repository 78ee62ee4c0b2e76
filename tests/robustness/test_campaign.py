"""A short campaign, and proof that a wrong kernel would not get through one."""

import dataclasses
from pathlib import Path
from random import Random

import pytest

import seqkit
from stress import mutants
from stress.campaign import alignments, forcing, motifs, rounds, texts
from stress.campaign.tally import DisagreementError, Tally


@pytest.mark.filterwarnings("ignore::seqkit.SeqkitWarning")
def test_a_seed_gives_the_same_cases_and_they_agree():
    tally = rounds.run("test", 5000)
    assert tally.cases.total() >= 5000
    assert tally == rounds.run("test", 5000) != rounds.run("another", 5000)


def break_ties_wrongly(patch):
    """Scores stay right, so only a comparison of whole alignments can tell."""

    def start(self, settings, forced):
        if forced.get("kernel") == "strip-absolute":
            other = {"left": "right", "right": "left"}[settings.gaps]
            settings = dataclasses.replace(settings, gaps=other)
        original(self, settings, forced)

    original = forcing.Forced.__init__
    patch.setattr(forcing.Forced, "__init__", start)


def drop_a_row_of_a_full_word(patch):
    original = seqkit.lcs_length
    patch.setattr(seqkit, "lcs_length", lambda a, b: original(a[1:] if len(a) == 64 else a, b))


def skip_the_last_letter(patch):
    def find(motifs, text, algorithm, **options):
        seen = text[:-1] if algorithm == "auto" else text
        return original(motifs, seen, algorithm=algorithm, **options)

    original = seqkit.find
    patch.setattr(seqkit, "find", find)


@pytest.mark.parametrize(
    ("part", "fault"),
    [
        (alignments, break_ties_wrongly),
        (texts, drop_a_row_of_a_full_word),
        (motifs, skip_the_last_letter),
    ],
)
def test_a_planted_fault_gives_a_program_that_shows_it(part, fault):
    with pytest.MonkeyPatch.context() as patch:
        fault(patch)
        with pytest.raises(DisagreementError) as caught:
            for seed in range(100):
                part.check(Random(seed), Tally())
        with pytest.raises(AssertionError):
            exec(str(caught.value), {})
    exec(str(caught.value), {})


def test_every_fault_of_a_bound_still_fits_its_source():
    for name, fault in mutants.FAULTS.items():
        assert f'planted("{name}")' in mutants.with_faults(Path("rust/core/src", fault.file))
