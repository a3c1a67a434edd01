import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("dossiers", "0001_initial"),
        ("sources", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Level",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("indicator", models.FloatField(db_index=True)),
                ("ratio", models.FloatField(db_index=True)),
                ("baseline_indicator", models.FloatField(null=True)),
                ("baseline_ratio", models.FloatField(null=True)),
                ("is_indicative", models.BooleanField()),
                (
                    "situation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="dossiers.situation"
                    ),
                ),
                (
                    "source",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE, related_name="level", to="sources.source"
                    ),
                ),
            ],
        ),
    ]
