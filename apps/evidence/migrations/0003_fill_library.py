"""Each file of an organisation's cases becomes one document of its library. The workers then read them."""

from typing import Any

from django.db import migrations


def fill(apps: Any, schema_editor: Any) -> None:
    evidence, documents, revisions = (
        apps.get_model("evidence", name).objects for name in ("Evidence", "Document", "Revision")
    )
    first_of_each = evidence.order_by("case__organisation_id", "sha256", "created_at").distinct(
        "case__organisation_id", "sha256"
    )
    for file in first_of_each.select_related("case").iterator():
        owner = file.case.organisation_id
        document = documents.create(organisation_id=owner)
        kept = {name: getattr(file, name) for name in ("name", "size", "sha256", "file", "uploaded_by_id")}
        document.current = revisions.create(organisation_id=owner, document=document, **kept)
        document.save()
        revisions.filter(pk=document.current.pk).update(created_at=file.created_at)
        evidence.filter(case__organisation=owner, sha256=file.sha256).update(source=document.current)


class Migration(migrations.Migration):
    dependencies = [("evidence", "0002_library")]

    operations = [migrations.RunPython(fill, migrations.RunPython.noop)]
