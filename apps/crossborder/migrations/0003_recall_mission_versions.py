from typing import Any

from django.db import migrations


def recall_mission_versions(apps: Any, schema_editor: Any) -> None:
    """Each change to a mission's description raised its version by one, and left an event."""
    referrals = apps.get_model("crossborder", "Referral").objects
    changes = apps.get_model("audit", "Event").objects.filter(verb="mission.described")
    for referral in referrals.select_related("mission"):
        since = changes.filter(chain=referral.mission_id, at__gt=referral.created_at).count()
        referrals.filter(pk=referral.pk).update(mission_version=referral.mission.version - since)


class Migration(migrations.Migration):
    dependencies = [("crossborder", "0002_basis"), ("audit", "0001_initial")]
    operations = [migrations.RunPython(recall_mission_versions, migrations.RunPython.noop)]
