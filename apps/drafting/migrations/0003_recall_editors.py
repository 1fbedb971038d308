from typing import Any

from django.db import migrations


def recall_editors(apps: Any, schema_editor: Any) -> None:
    """The audit trail knows who began and changed each draft."""
    events = apps.get_model("audit", "Event").objects.filter(
        verb__in=["policy_draft.started", "policy_draft.changed"]
    )
    for draft in apps.get_model("drafting", "PolicyDraft").objects.all():
        own = events.filter(chain=draft.authority_id, object_id=str(draft.pk))
        draft.editors.add(*set(own.values_list("actor_id", flat=True)))


class Migration(migrations.Migration):
    dependencies = [("audit", "0001_initial"), ("drafting", "0002_dates_and_second_approval")]

    operations = [migrations.RunPython(recall_editors, migrations.RunPython.noop)]
