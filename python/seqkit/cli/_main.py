"""The group of commands, and how their failures reach the user."""

import sys
from collections.abc import Sequence
from typing import NoReturn

import click

from seqkit import SeqkitError

from ._align import align
from ._demo import demo
from ._matrix import matrix

_INTERRUPTED = 130  # What shells report for Ctrl-C.


@click.group(
    commands=[align, demo, matrix],
    context_settings={"help_option_names": ["-h", "--help"], "show_default": True},
)
@click.version_option(package_name="seqkit", message="seqkit %(version)s")
def _commands() -> None:
    """Exact pairwise sequence alignment."""


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    """Run a command and exit. A user's mistake is one line on standard error."""
    try:
        # click itself ends quietly when the reader of standard output has gone.
        sys.exit(_commands.main(arguments, standalone_mode=False))
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        sys.exit(error.exit_code)
    except click.ClickException as error:
        _fail(error.format_message(), error.exit_code)
    except SeqkitError as error:
        _fail(str(error))
    except OSError as error:
        _fail(f"{error.filename}: {error.strerror}" if error.filename else str(error))
    except click.Abort:
        sys.exit(_INTERRUPTED)


def _fail(message: str, status: int = 1) -> NoReturn:
    click.echo(f"error: {' '.join(message.splitlines())}", err=True)
    sys.exit(status)
