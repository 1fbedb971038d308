import logging
import warnings
from collections.abc import Iterator
from typing import Any, BinaryIO

import click

Lines = Iterator[tuple[str, object]]

_MAX_TRUST_BYTES = 10_000_000
_MAX_CRL_BYTES = 100_000_000


@click.command()
@click.argument("file", type=click.File("rb"))
@click.option(
    "--trust", type=click.File("rb"), required=True, help="The certificates that you trust, as PEM."
)
@click.option(
    "--crl",
    type=click.File("rb"),
    multiple=True,
    callback=lambda context, option, files: b"".join(map(_revocation_lists, files)),
    help="A certificate revocation list, as DER or PEM. Give the option once for each.",
)
def verify(file: BinaryIO, trust: BinaryIO, crl: bytes) -> None:
    """Check a signed decision, case bundle or checkpoint, offline.

    Exits with 0 only if FILE is whole, its signer is trusted, and a bundle's results recompute. Where an
    earlier release made them, it says instead what would differ now, and whether that is worse.
    """
    # pyHanko warns of its own deprecated imports, and logs a traceback for each refusal that we explain below.
    warnings.filterwarnings("ignore", module="pyhanko")
    logging.disable()
    from apps.bundles.offline import BundleError
    from apps.decisions.seal import MAX_BYTES, SealError

    trusted, start = trust.read(_MAX_TRUST_BYTES) + crl, file.read(2)
    try:
        lines = list(_zip(file, trusted) if start == b"PK" else _pdf(start + file.read(MAX_BYTES), trusted))
    except (BundleError, SealError) as error:
        click.echo(_printable(f"REFUSED: {error}"), err=True)
        raise SystemExit(1) from None
    click.echo("VALID: the file is whole, and signed with a key that you trust.")
    for label, text in lines:
        click.echo(_printable(f"{label + ':':12} {text or '-'}"))


def _pdf(content: bytes, trusted: bytes) -> Lines:
    from apps.decisions.seal import check

    sealed = check(content, trusted)
    yield "Certificate", sealed.signer
    yield from _ruling(sealed.record)
    if sealed.timestamp:
        yield "Timestamp", sealed.timestamp.isoformat()


def _zip(file: BinaryIO, trusted: bytes) -> Lines:
    from apps.bundles.offline import BundleError, bundle, checkpoint, summary
    from apps.bundles.offline.archive import Archive

    if not file.seekable():
        raise BundleError("A zip cannot be read from a pipe. Name the file.")
    archive = Archive(file)
    yield "Certificate", archive.certificates[0].subject.rfc4514_string()
    if archive.format == checkpoint.FORMAT:
        archive.authenticate(checkpoint.FORMAT, trusted)
        chains = sum(map(len, checkpoint.batches(archive)))
        yield "Checkpoint", f"{chains:,} audit chains at {archive.signed_at.isoformat()}"
        yield "NOT checked", "whether the database still holds them. Use the Checkpoints page."
    else:
        report = bundle.check(archive, trusted)
        yield from _ruling(report.record)
        yield from summary.findings(report)


def _ruling(record: dict[str, Any]) -> Lines:
    for name in ("number", "subject", "outcome", "issuer", "signer", "issued_at", "valid_until"):
        yield name.replace("_", " ").capitalize(), record.get(name)


def _revocation_lists(file: BinaryIO) -> bytes:
    warnings.filterwarnings("ignore", module="pyhanko")
    from apps.decisions.trust import TrustError, revocation_lists_pem

    if len(content := file.read(_MAX_CRL_BYTES + 1)) > _MAX_CRL_BYTES:
        raise click.BadParameter(f"{file.name} is larger than {_MAX_CRL_BYTES // 1_000_000} MB.")
    try:
        return revocation_lists_pem(content)
    except TrustError as error:
        raise click.BadParameter(f"{file.name}: {error}") from None


def _printable(text: str) -> str:
    """A name in the file must not be able to write lines of its own on the terminal."""
    return "".join(character if character.isprintable() else " " for character in text)
