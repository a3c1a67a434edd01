import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("dossiers", "0002_five_steps"),
    ]

    operations = [
        migrations.CreateModel(
            name="Search",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("shape", models.BinaryField()),
                ("register", models.CharField(choices=[("rev", "REV"), ("bag", "BAG")], max_length=3)),
                ("time", models.DateTimeField(default=django.utils.timezone.now)),
                ("radius", models.FloatField(blank=True, null=True, verbose_name="radius")),
                ("sources", models.JSONField(default=list)),
                ("entries", models.JSONField(null=True)),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="searches", to="dossiers.project"
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
    ]
