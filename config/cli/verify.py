import logging
import warnings
from typing import BinaryIO

import click


@click.command()
@click.argument("file", type=click.File("rb"))
@click.option(
    "--trust", type=click.File("rb"), required=True, help="The certificates that you trust, as PEM."
)
def verify(file: BinaryIO, trust: BinaryIO) -> None:
    """Check a signed decision, offline. Exits with 0 only if FILE is whole and its signer is trusted."""
    # pyHanko warns of its own deprecated imports, and logs a traceback for each refusal that we explain below.
    warnings.filterwarnings("ignore", module="pyhanko")
    logging.disable()
    from apps.decisions.seal import MAX_BYTES, SealError, check

    try:
        sealed = check(file.read(MAX_BYTES + 1), trust.read(MAX_BYTES))
    except SealError as error:
        click.echo(f"REFUSED: {error}", err=True)
        raise SystemExit(1) from None
    click.echo("VALID: the file is whole, and signed with a key that you trust.")
    click.echo(f"Certificate: {sealed.signer}")
    for name in ("number", "subject", "outcome", "issuer", "signer", "issued_at", "valid_until"):
        click.echo(f"{name.replace('_', ' ').capitalize() + ':':12} {sealed.record.get(name) or '-'}")
