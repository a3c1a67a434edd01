import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("dossiers", "0001_initial"),
        ("sources", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Area",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("shape", models.BinaryField()),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("plan", "Plan area"),
                            ("pr_5", "PR 10⁻⁵ contour"),
                            ("pr_6", "PR 10⁻⁶ contour"),
                            ("pr_7", "PR 10⁻⁷ contour"),
                            ("pr_8", "PR 10⁻⁸ contour"),
                            ("very", "Distance to very vulnerable buildings"),
                            ("fire", "Fire area (brandaandachtsgebied)"),
                            ("explosion", "Explosion area (explosieaandachtsgebied)"),
                            ("toxic", "Toxic cloud area (gifwolkaandachtsgebied)"),
                            ("influence", "Area of influence (invloedsgebied)"),
                        ],
                        max_length=10,
                        verbose_name="kind of area",
                    ),
                ),
                ("name", models.CharField(blank=True, max_length=120, verbose_name="name")),
                ("origin", models.CharField(blank=True, max_length=200, verbose_name="where it comes from")),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="areas", to="dossiers.project"
                    ),
                ),
                (
                    "source",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="areas",
                        to="sources.source",
                        verbose_name="risk source",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="PopulationObject",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("shape", models.BinaryField()),
                ("name", models.CharField(blank=True, max_length=120, verbose_name="name")),
                (
                    "use",
                    models.CharField(
                        choices=[
                            ("dwelling", "Dwellings"),
                            ("office", "Office"),
                            ("shop", "Shop"),
                            ("industry", "Industry or business"),
                            ("school", "Primary school, or a school of unknown kind"),
                            ("education", "Secondary or higher education"),
                            ("childcare", "Childcare or day care"),
                            ("care", "Hospital or care"),
                            ("lodging", "Hotel or other lodging"),
                            ("cells", "Prison"),
                            ("meeting", "Meeting, culture or worship"),
                            ("sport", "Sport or recreation"),
                            ("other", "Other use"),
                            ("unknown", "Unknown use"),
                        ],
                        max_length=10,
                        verbose_name="use",
                    ),
                ),
                (
                    "vulnerability",
                    models.CharField(
                        choices=[
                            ("very", "Very vulnerable"),
                            ("vulnerable", "Vulnerable"),
                            ("limited", "Of limited vulnerability"),
                        ],
                        max_length=10,
                        verbose_name="vulnerability",
                    ),
                ),
                ("self_reliant", models.BooleanField(verbose_name="its people are self-reliant")),
                ("presence", models.CharField(max_length=200)),
                ("dwellings", models.FloatField(blank=True, null=True, verbose_name="number of dwellings")),
                ("residents", models.FloatField(blank=True, null=True, verbose_name="number of residents")),
                ("floor_area", models.FloatField(blank=True, null=True, verbose_name="floor area")),
                ("pupils", models.FloatField(blank=True, null=True, verbose_name="number of pupils")),
                ("density", models.FloatField(blank=True, null=True, verbose_name="density, in persons")),
                ("is_given", models.BooleanField(default=False)),
                ("day", models.FloatField(blank=True, null=True, verbose_name="persons by day")),
                ("night", models.FloatField(blank=True, null=True, verbose_name="persons at night")),
                ("origin", models.CharField(blank=True, max_length=200, verbose_name="where the figures come from")),
                (
                    "origin_date",
                    models.DateField(default=django.utils.timezone.localdate, verbose_name="date of the figures"),
                ),
                ("batch", models.CharField(blank=True, max_length=16)),
                ("register_id", models.CharField(blank=True, max_length=40)),
                ("area_m2", models.FloatField()),
                ("x0", models.FloatField()),
                ("y0", models.FloatField()),
                ("x1", models.FloatField()),
                ("y1", models.FloatField()),
                ("fingerprint", models.BigIntegerField()),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="population", to="dossiers.project"
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Surroundings",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("revision", models.PositiveIntegerField(default=0)),
                ("figures", models.JSONField(default=dict)),
                ("summary", models.JSONField(default=dict)),
                (
                    "project",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE, related_name="surroundings", to="dossiers.project"
                    ),
                ),
            ],
        ),
    ]
