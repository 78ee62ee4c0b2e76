"""Checks that each wheel or source archive holds what git tracks for it, and nothing else."""

import argparse
import subprocess
import sys
import tarfile
import zipfile
from collections.abc import Iterator
from fnmatch import fnmatch
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
EXTENSIONS = {"seqkit/_core.abi3.so", "seqkit/_core.pyd"}
TYPES = {"seqkit/py.typed", "seqkit/_core.pyi"}


def tracked(folder: Path) -> set[str]:
    listing = subprocess.check_output(["git", "ls-files", "-z"], cwd=folder, encoding="utf-8")
    return set(listing.split("\0")[:-1])


def differences(found: set[str], wanted: set[str]) -> Iterator[str]:
    yield from (f"lacks {name}" for name in sorted(wanted - found))
    yield from (f"holds the stray file {name}" for name in sorted(found - wanted))


def wheel_faults(path: Path) -> Iterator[str]:
    with zipfile.ZipFile(path) as wheel:
        names = {name for name in wheel.namelist() if not name.endswith("/")}
    metadata = {name for name in names if fnmatch(name, "seqkit-*.dist-info/*")}
    if "-cp311-abi3-" not in path.name:
        yield "is not tagged cp311-abi3"
    if len(names & EXTENSIONS) != 1:
        yield "does not hold exactly one abi3 extension"
    if not any(name.endswith("/licenses/LICENSE") for name in metadata):
        yield "lacks the licence"
    yield from differences(names - metadata - EXTENSIONS, tracked(ROOT / "python") | TYPES)


def source_faults(path: Path) -> Iterator[str]:
    with tarfile.open(path) as archive:
        names = {member.name.partition("/")[2] for member in archive if member.isfile()}
    yield from differences(names, tracked(ROOT) | {"PKG-INFO"})


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("archives", nargs="+", type=Path)
    for path in parser.parse_args().archives:
        if faults := list(wheel_faults(path) if path.suffix == ".whl" else source_faults(path)):
            sys.exit("\n".join(f"{path.name} {fault}" for fault in faults))
        print(f"{path.name}: complete, with no stray file")
