from typing import Any

from django.db import migrations


def link_renewals(apps: Any, schema_editor: Any) -> None:
    """A notice said that missions stand, but not which renewal they stand on: it is the next approval."""
    verifications = apps.get_model("verifications", "Verification").objects
    signed = (
        apps.get_model("decisions", "Notice").objects.filter(missions_stand=True).values("decision__case")
    )
    unsigned = (
        apps.get_model("verifications", "PendingNotice")
        .objects.filter(missions_stand=True)
        .values("verification")
    )
    for earlier in verifications.filter(pk__in=signed) | verifications.filter(pk__in=unsigned):
        later = verifications.filter(
            configuration=earlier.configuration_id,
            authority=earlier.authority_id,
            decision__outcome="approved",
            decision__issued_at__gt=earlier.decision.issued_at,
        )
        verifications.filter(pk=earlier.pk).update(continued_by=later.order_by("decision__issued_at").first())


class Migration(migrations.Migration):
    dependencies = [("verifications", "0002_basis"), ("decisions", "0002_basis")]
    operations = [migrations.RunPython(link_renewals, migrations.RunPython.noop)]
