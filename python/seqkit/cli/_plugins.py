"""The `plugins` command."""

import click

from seqkit._plugins.registry import claims


@click.command()
def plugins() -> None:
    """List the scorers, backends and matchers.

    These are the names that --scorer, --backend and --algorithm take.

    \b
    Example:
      seqkit-py plugins
    """
    rows = [("kind", "name", "from"), *claims()]
    width = max(len(name) for _, name, _ in rows)
    for kind, name, source in rows:
        click.echo(f"{kind:<7}  {name:<{width}}  {source}")
