"""A case that is with its owner at the upgrade is kept as others could read it then."""

from typing import Any

from django.db import migrations

WITH_THE_OWNER = {
    "verifications.Verification": ["information_requested"],
    "crossborder.Referral": ["information_requested"],
    "missions.Mission": ["draft", "assessed"],
    "ranges.Clearance": ["draft", "assessed"],
}
OF_AN_ANSWER = ("id", "checklist", "question", "values", "note", "version", "revision", "updated_by_id")


def keep(apps: Any, schema_editor: object) -> None:
    def rows(name: str) -> Any:
        return apps.get_model("checklists", name).objects

    for label, statuses in WITH_THE_OWNER.items():
        for case in apps.get_model(label).objects.filter(status__in=statuses).exclude(submitted_at=None):
            answers = list(rows("Answer").filter(case_id=case.pk).values(*OF_AN_ANSWER))
            for answer in answers:
                attachments = rows("Attachment").filter(answer_id=answer["id"])
                answer["attachments"] = list(attachments.values("id", "evidence_id", "pages"))
            content: dict[str, Any] = {"answers": answers}
            if label == "verifications.Verification":
                findings = case.findings.values("id", "status", "response", "version")
                content["findings"] = {str(finding.pop("id")): finding for finding in findings}
                content["components"] = list(case.components.values_list("pk", flat=True))
            rows("AsSent").create(case_id=case.pk, revision=case.revision, content=content)


class Migration(migrations.Migration):
    dependencies = [
        ("casework", "0001_initial"),
        ("checklists", "0002_as_sent"),
        ("crossborder", "0001_initial"),
        ("missions", "0001_initial"),
        ("ranges", "0001_initial"),
        ("verifications", "0001_initial"),
    ]

    operations = [migrations.RunPython(keep, migrations.RunPython.noop)]
