"""The `skycase` command. Each subcommand imports what it needs, so that `calc` starts at once."""

import click

from config.cli.calc import calc
from uasrisk import __version__


@click.group(commands=[calc])
@click.version_option(__version__)
def main() -> None:
    """Safety approval of unmanned aircraft."""
