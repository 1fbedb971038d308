"""The `skycase` command. Each subcommand imports what it needs, so that `calc` starts at once."""

from typing import Any

import click

from config.cli.backup import backup, check, restore
from config.cli.calc import calc
from config.cli.run import demo, manage, serve, up
from config.cli.setup import setup
from config.cli.tables import tables
from config.cli.verify import verify
from config.runtime.process import StartupError
from uasrisk import __version__


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except StartupError as error:
            raise click.ClickException(str(error)) from None


@click.group(
    cls=_Commands, commands=[backup, calc, check, demo, manage, restore, serve, setup, tables, up, verify]
)
@click.version_option(__version__)
def main() -> None:
    """Safety approval of unmanned aircraft."""
