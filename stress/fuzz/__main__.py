"""`python -m stress.fuzz --seconds 60 [TARGET ...]`"""

import argparse
import subprocess
import sys
from importlib import import_module

from stress import checked_build

from . import TARGETS


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m stress.fuzz", description=__doc__)
    parser.add_argument("targets", nargs="*", default=TARGETS, help=", ".join(TARGETS))
    parser.add_argument("--seconds", type=int, default=60, help="for each target")
    arguments = parser.parse_args()
    if unknown := set(arguments.targets) - set(TARGETS):
        parser.error(f"there is no target {unknown.pop()!r}; choose from {', '.join(TARGETS)}")
    environment = checked_build.build()
    failed = [name for name in arguments.targets if not _fuzz(name, arguments.seconds, environment)]
    sys.exit(f"Faults in: {', '.join(failed)}" if failed else 0)


def _fuzz(name: str, seconds: int, environment: dict[str, str]) -> bool:
    """The corpus is kept, so that the next run goes on from this one."""
    folder = checked_build.ROOT / "target" / "fuzz" / name
    corpus, log = folder / "corpus", folder / "log"
    corpus.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(import_module(f"stress.fuzz.{name}").SEEDS):
        (corpus / f"seed-{number}").write_bytes(seed)
    command = [sys.executable, "-m", "stress.fuzz.driver", name, str(corpus), "-max_len=1024"]
    command += [f"-max_total_time={seconds}", "-timeout=120", f"-artifact_prefix={folder}/"]
    with log.open("wb") as file:
        status = subprocess.run(command, env=environment, stdout=file, stderr=file).returncode
    last_lines = log.read_text(errors="replace").splitlines()[-30 if status else -1 :]
    print(f"{name}:", "\n".join(last_lines), flush=True)
    return status == 0


if __name__ == "__main__":
    main()
