"""The pickles that earlier releases wrote load, and the objects work as they did then."""

import base64
import importlib
import inspect
import json
import pickle
from pathlib import Path

import pytest

import seqkit
from support.stored_objects import behaviour, objects

STORED = {
    (path.parent.name, name): entry
    for path in sorted(Path(__file__).parent.glob("*/pickles.json"))
    for name, entry in json.loads(path.read_text()).items()
}
SUBPACKAGES = ["automata", "formats", "plot", "reference", "stats", "testing"]

each_pickle = pytest.mark.parametrize("key", STORED, ids=" ".join)


def load(key):
    return pickle.loads(base64.b64decode(STORED[key]["pickle"]))


@pytest.fixture(scope="module")
def fresh():
    return objects()


@each_pickle
@pytest.mark.filterwarnings("ignore::seqkit.SeqkitWarning")
def test_it_works_as_it_did(key):
    assert behaviour(load(key)) == STORED[key]["gives"]


@each_pickle
@pytest.mark.filterwarnings("ignore::seqkit.SeqkitWarning")
def test_it_can_be_pickled_again(key):
    assert behaviour(pickle.loads(pickle.dumps(load(key)))) == STORED[key]["gives"]


@each_pickle
def test_it_has_every_attribute_of_a_new_object(key, fresh):
    """A field that was added since needs a value in old pickles too."""
    old, new = load(key), fresh[key[1]]
    assert type(old) is type(new)
    public = [name for name in dir(new) if not name.startswith("_") and hasattr(new, name)]
    assert [name for name in public if not hasattr(old, name)] == []
    assert repr(old)


@pytest.mark.parametrize("key", [key for key in STORED if key[1].startswith(("Sc", "Set", "Gap"))])
def test_options_equal_new_ones_and_hash_alike(key, fresh):
    assert load(key) in {fresh[key[1]]}


def test_every_public_class_is_among_the_objects_that_a_release_stores(fresh):
    packages = [seqkit, *(importlib.import_module(f"seqkit.{name}") for name in SUBPACKAGES)]
    exported = [getattr(package, name) for package in packages for name in package.__all__]
    classes = {each for each in exported if inspect.isclass(each) and not inspect.isabstract(each)}
    assert classes - set(map(type, fresh.values())) == set()
