"""A new virtual environment, outside the checkout, for trying seqkit as a user gets it."""

import json
import os
import subprocess
import sys
import venv
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

ANSWERS = Path(__file__).resolve().with_name("answers.py")


@dataclass(frozen=True)
class Answers:
    """What `answers.py` prints."""

    level: str
    digests: dict[str, str]

    def check_against(self, other: "Answers") -> None:
        if wrong := [name for name in self.digests if self.digests[name] != other.digests[name]]:
            sys.exit(f"{self.level} and {other.level} disagree on {', '.join(wrong)}")


@dataclass(frozen=True)
class Environment:
    folder: Path

    def program(self, name: str) -> Path:
        if sys.platform == "win32":
            return self.folder / "Scripts" / f"{name}.exe"
        return self.folder / "bin" / name

    def run(self, *command: str | Path, **variables: str) -> str:
        """The command's output. Nothing of the caller's can stand in for what is installed."""
        inherited = {
            name: value
            for name, value in os.environ.items()
            if not name.startswith(("PYTHON", "SEQKIT_", "VIRTUAL_ENV"))
        }
        result = subprocess.run(
            command, cwd=self.folder, env=inherited | variables, capture_output=True, text=True
        )
        if result.returncode:
            line = " ".join(map(str, command))
            sys.exit(f"{result.stdout}{result.stderr}{line} ended with {result.returncode}")
        return result.stdout

    def answers(self, emulator: Sequence[str] = (), **variables: str) -> Answers:
        output = self.run(*emulator, self.program("python"), ANSWERS, **variables)
        return Answers(**json.loads(output))


@contextmanager
def installed(*requirements: str) -> Iterator[Environment]:
    """Each requirement is a path, or anything else that pip takes."""
    wanted = [os.path.abspath(each) if os.path.exists(each) else each for each in requirements]
    with TemporaryDirectory(prefix="seqkit-") as folder:
        venv.create(folder, with_pip=True, symlinks=sys.platform != "win32")
        environment = Environment(Path(folder))
        environment.run(environment.program("python"), "-m", "pip", "install", *wanted)
        yield environment
