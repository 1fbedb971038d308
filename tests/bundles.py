"""Makes bundles, and alters them."""

import json
import zipfile
from datetime import UTC, datetime
from io import BytesIO

from django.core.files.base import ContentFile

from apps.bundles.models import Bundle
from apps.bundles.offline import archive
from apps.bundles.services import export, files
from tests.world import work


def exported(user, case, **options):
    job = work(export.request_export(actor=user, case=case, **options))
    assert (job.status, job.error) == ("done", "")
    with Bundle.objects.get(pk=job.subject_id).file.open() as file:
        return file.read()


def upload(content, name="bundle.zip"):
    return ContentFile(content, name)


def members(content):
    with zipfile.ZipFile(BytesIO(content)) as source:
        return {name: source.read(name) for name in source.namelist()}


def zipped(pairs, compression=zipfile.ZIP_STORED):
    file = BytesIO()
    with zipfile.ZipFile(file, "w", compression) as target:
        for name, content in pairs:
            target.writestr(name, content)
    return file.getvalue()


def resigned(content, organisation, replaced=None, at=None, **facts):
    """As a holder of the organisation's key could make it. A member replaced by None is left out."""
    held, file = members(content) | (replaced or {}), BytesIO()
    manifest = json.loads(held["manifest.json"])
    with archive.writing(file) as writer:
        for name, member in held.items():
            if member is not None and not name.startswith("manifest."):
                writer.add(name, [member])
        kept = {name: value for name, value in manifest.items() if name != "signed_at"}
        signers = files.signers(organisation.signing_keys.first())
        writer.seal(manifest["format"], kept | facts, signers, at or datetime.now(UTC))
    return file.getvalue()
