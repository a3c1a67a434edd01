import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("regions", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Project",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=150, verbose_name="project name")),
                ("case_number", models.CharField(blank=True, max_length=60, verbose_name="case number")),
                (
                    "decision",
                    models.CharField(
                        choices=[
                            ("permit", "Permit"),
                            ("plan", "Spatial plan"),
                            ("project_decision", "Project decision"),
                        ],
                        max_length=20,
                        verbose_name="kind of decision",
                    ),
                ),
                (
                    "regime",
                    models.CharField(
                        choices=[("omgevingswet", "Omgevingswet"), ("old_law", "The old law (Bevi, Bevt, Bevb)")],
                        default="omgevingswet",
                        max_length=20,
                        verbose_name="legal regime",
                    ),
                ),
                ("description", models.TextField(blank=True, verbose_name="description")),
                ("changed", models.DateTimeField(default=django.utils.timezone.now)),
                ("advice_asked", models.BooleanField(default=False)),
                ("settings_seen", models.DateTimeField(default=django.utils.timezone.now)),
                ("archived", models.BooleanField(default=False)),
                ("revision", models.PositiveBigIntegerField(default=0, editable=False)),
                ("region_code", models.CharField(editable=False, max_length=4)),
                ("search_text", models.TextField(default="", editable=False)),
                (
                    "municipality",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        to="regions.municipality",
                        verbose_name="municipality",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Participant",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "right",
                    models.CharField(
                        choices=[("edit", "May edit"), ("read", "May only read")],
                        default="edit",
                        max_length=4,
                        verbose_name="rights",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="participations",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="colleague",
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="participants", to="dossiers.project"
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Event",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("time", models.DateTimeField(default=django.utils.timezone.now)),
                ("words", models.JSONField()),
                ("as_planner", models.BooleanField()),
                ("name", models.CharField(blank=True, max_length=120)),
                (
                    "user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="history", to="dossiers.project"
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Situation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("baseline", "Baseline"),
                            ("plan", "Project situation"),
                            ("alternative", "Alternative"),
                        ],
                        default="alternative",
                        max_length=12,
                    ),
                ),
                ("name", models.CharField(max_length=60, verbose_name="name")),
                ("description", models.TextField(blank=True, verbose_name="description")),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="situations", to="dossiers.project"
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.AddIndex(
            model_name="project",
            index=models.Index(fields=["region_code", "archived", "changed", "id"], name="projects_of_a_region"),
        ),
        migrations.AddConstraint(
            model_name="participant",
            constraint=models.UniqueConstraint(fields=("project", "user"), name="one_participation_per_project"),
        ),
        migrations.AddConstraint(
            model_name="situation",
            constraint=models.UniqueConstraint(fields=("project", "kind", "name"), name="situations_are_told_apart"),
        ),
    ]
