import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("dossiers", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Source",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=120, verbose_name="name")),
                (
                    "type",
                    models.CharField(
                        choices=[
                            ("establishment", "Establishment with a QRA"),
                            ("lpg_station", "LPG station"),
                            ("categorial", "Other categorial establishment"),
                            ("rail", "Railway"),
                            ("road", "Road"),
                            ("water", "Waterway"),
                            ("pipeline", "Pipeline"),
                            ("other", "Other, such as an airport"),
                        ],
                        max_length=20,
                        verbose_name="type of source",
                    ),
                ),
                (
                    "orientation",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("establishment", "That of establishments: 10⁻⁵ per year at 10 deaths"),
                            ("transport", "That of transport: 10⁻⁴ per kilometre per year at 10 deaths"),
                        ],
                        max_length=20,
                        verbose_name="orientation value",
                    ),
                ),
                ("description", models.TextField(blank=True, verbose_name="description")),
                ("address", models.CharField(blank=True, max_length=200, verbose_name="address or location")),
                ("x", models.FloatField(blank=True, null=True, verbose_name="RD x")),
                ("y", models.FloatField(blank=True, null=True, verbose_name="RD y")),
                ("pr_5", models.FloatField(blank=True, null=True, verbose_name="distance to PR 10⁻⁵")),
                ("pr_6", models.FloatField(blank=True, null=True, verbose_name="distance to PR 10⁻⁶")),
                ("pr_7", models.FloatField(blank=True, null=True, verbose_name="distance to PR 10⁻⁷")),
                ("pr_8", models.FloatField(blank=True, null=True, verbose_name="distance to PR 10⁻⁸")),
                (
                    "influence_distance",
                    models.FloatField(blank=True, null=True, verbose_name="distance to 1% lethality"),
                ),
                ("fire_distance", models.FloatField(blank=True, null=True, verbose_name="reach of the fire area")),
                (
                    "explosion_distance",
                    models.FloatField(blank=True, null=True, verbose_name="reach of the explosion area"),
                ),
                (
                    "toxic_distance",
                    models.FloatField(blank=True, null=True, verbose_name="reach of the toxic cloud area"),
                ),
                (
                    "standard",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("lpg_small", "LPG fill point, below 500 m³ a year"),
                            ("lpg_medium", "LPG fill point, 500 to below 1,000 m³ a year"),
                            ("lpg_large", "LPG fill point, from 1,000 m³ a year"),
                            ("lpg_pump", "LPG pump and lines"),
                            ("lpg_tank", "LPG tank above ground"),
                            ("lpg_dispenser", "LPG dispenser"),
                            ("basisnet", "Route of the basisnet"),
                            ("propane_5_few", "Propane tank to 5 m³, up to 5 deliveries a year"),
                            ("propane_5_many", "Propane tank to 5 m³, more deliveries"),
                            ("propane_13_few", "Propane tank of 5 to 13 m³, up to 5 deliveries a year"),
                            ("propane_13_many", "Propane tank of 5 to 13 m³, more deliveries"),
                        ],
                        max_length=20,
                        verbose_name="fixed distances",
                    ),
                ),
                ("shape", models.BinaryField(null=True)),
                ("register_id", models.CharField(blank=True, max_length=200)),
                ("no_curve_reason", models.TextField(blank=True, verbose_name="why no FN curve is needed")),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="sources", to="dossiers.project"
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="FnCurve",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "origin",
                    models.CharField(
                        choices=[
                            ("plan", "The same as in the project situation"),
                            ("scaled", "The project situation's curve, scaled"),
                            ("typed", "Typed or pasted from a risk analysis"),
                            ("imported", "Imported from a file"),
                            ("lpg", "Computed by the LPG steps"),
                            ("spatial", "Computed on the map (indicative)"),
                            ("no_risk", "None: the source causes no group risk in this situation"),
                        ],
                        default="typed",
                        max_length=12,
                        verbose_name="origin of the curve",
                    ),
                ),
                (
                    "shape",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("line", "A line through the points"),
                            ("steps", "Steps, as summed from accident outcomes"),
                        ],
                        default="line",
                        max_length=5,
                        verbose_name="shape",
                    ),
                ),
                ("points", models.JSONField(blank=True, default=list, verbose_name="points")),
                ("pending", models.BooleanField(default=False)),
                ("basis", models.CharField(blank=True, max_length=300, verbose_name="based on")),
                ("f_factor", models.FloatField(blank=True, null=True, verbose_name="factor on the frequency F")),
                ("n_factor", models.FloatField(blank=True, null=True, verbose_name="factor on the number of deaths N")),
                (
                    "situation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="curves", to="dossiers.situation"
                    ),
                ),
                (
                    "source",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="curves", to="sources.source"
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("source", "situation"), name="one_curve_per_situation")
                ],
            },
        ),
    ]
