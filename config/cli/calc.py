import json
from typing import BinaryIO

import click

from uasrisk.calculators import CALCULATORS
from uasrisk.inputs import InputError
from uasrisk.jsonfile import MAX_BYTES, read_json


@click.command()
@click.argument("kind", type=click.Choice(list(CALCULATORS)))
@click.argument("file", type=click.File("rb"))
def calc(kind: str, file: BinaryIO) -> None:
    """Run a calculator on FILE: one JSON object, or a list of them. Use - for standard input.

    Refused input exits with status 2. An unfavourable verdict is a result, and exits with 0.
    """
    try:
        result = CALCULATORS[kind].run(read_json(file.read(MAX_BYTES + 1)))
    except InputError as error:
        click.echo(error, err=True)
        raise SystemExit(2) from None
    click.echo(json.dumps(result, indent=2, ensure_ascii=False, allow_nan=False).encode())
