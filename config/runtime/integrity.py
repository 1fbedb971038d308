"""Checks what an installation holds against its hashes and signatures. Import it once Django is set up."""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from django.apps import apps
from django.core.files import File
from django.db import ProgrammingError
from django.db.models import FileField

from apps.audit.models import Chain
from apps.audit.services import check_chain
from apps.core.errors import UnavailableError
from apps.core.storage import MissingFileError, open_named, open_stored, sha256
from apps.decisions import keys, seal
from apps.decisions.models import Decision, Notice, SignedDocument, SigningKey
from config.runtime.process import StartupError


def inspect() -> tuple[dict[str, int], list[str]]:
    """How many of each kind of record there are, and what is wrong with them."""
    checks: dict[str, tuple[Iterable[Any], Callable[[Any], str]]] = {
        "files": (stored_names(), _file_fault),
        "decisions": (Decision.objects.iterator(), _decision_fault),
        "notices": (Notice.objects.iterator(), _decision_fault),
        "keys": (SigningKey.objects.iterator(), keys.key_fault),
        "audit chains": (Chain.objects.iterator(), lambda chain: check_chain(chain).fault),
    }
    counts, faults = dict.fromkeys(checks, 0), []
    for kind, (records, fault_of) in checks.items():
        for record in records:
            counts[kind] += 1
            if fault := fault_of(record):
                faults.append(f"{record}: {fault}")
    return counts, faults


def stored_names() -> list[str]:
    """Every file that a record names."""
    try:
        return sorted(set(filter(None, _named())))
    except ProgrammingError:
        raise StartupError(
            "The database is empty or of another release. Run `skycase manage migrate`."
        ) from None


def _named() -> Iterator[str]:
    for model in apps.get_models():
        for field in model._meta.local_fields:
            if isinstance(field, FileField):
                yield from model._base_manager.values_list(field.name, flat=True).iterator()


def _file_fault(name: str) -> str:
    try:
        with open_named(name) as file:
            digest = sha256(File(file))
    except MissingFileError:
        return "The file is missing."
    except (OSError, UnavailableError) as error:
        return f"The file cannot be read: {error.__cause__ or error}"
    expected = re.search("[0-9a-f]{64}", name)
    return "The file does not match its hash." if expected and expected[0] != digest else ""


def _decision_fault(decision: SignedDocument) -> str:
    try:
        with open_stored(decision.file) as file:
            record = seal.check(file.read(), keys.certificates_pem(decision.issuer)).record
    except (seal.SealError, UnavailableError) as error:
        return str(error)
    return "" if record["number"] == decision.number else f"Its file is that of {record['number']}."
