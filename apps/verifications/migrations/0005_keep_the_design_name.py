from django.db import migrations, models
from django.db.migrations.state import StateApps


def copy_names(apps: StateApps, schema_editor: object) -> None:
    own = apps.get_model("designs", "Configuration").objects.filter(pk=models.OuterRef("configuration"))
    name = models.Subquery(own.values("design__name"))
    apps.get_model("verifications", "Verification").objects.update(design_name=name)


class Migration(migrations.Migration):
    dependencies = [("verifications", "0004_record_how_claims_were_reviewed")]

    operations = [
        migrations.AddField(
            model_name="verification",
            name="design_name",
            field=models.CharField(default="", editable=False, max_length=120),
            preserve_default=False,
        ),
        migrations.RunPython(copy_names, migrations.RunPython.noop),
    ]
