import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("dossiers", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="RoomMap",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("job_number", models.BigIntegerField()),
                ("options", models.JSONField()),
                ("checksum", models.CharField(max_length=64)),
                ("bands", models.JSONField()),
                ("plots", models.JSONField()),
                ("is_exceeded", models.BooleanField()),
                (
                    "project",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE, related_name="room_map", to="dossiers.project"
                    ),
                ),
            ],
        ),
    ]
