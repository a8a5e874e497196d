"""`pumpsel backup`"""

from pathlib import Path

import click

from pumpsel.services.backup import back_up


@click.command("backup")
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
def command(file: Path) -> None:
    """Copy the SQLite database to a new FILE, also while it is in use."""
    click.echo(f"Copied {back_up(file)} to {file}.")
