import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import projects.mkba.catalogue.models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("dossiers", "0001_initial"),
        ("regions", "0001_initial"),
        ("sources", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Analysis",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("base_year", models.FloatField(verbose_name="base year")),
                ("horizon_years", models.FloatField(default=20, verbose_name="horizon")),
                ("discount_percent", models.FloatField(verbose_name="discount rate")),
                (
                    "response_way",
                    models.CharField(
                        choices=[
                            ("money", "In euros"),
                            ("quality", "As a judgement (+, +/−, −)"),
                            ("none", "Not worked out"),
                        ],
                        default="quality",
                        max_length=8,
                        verbose_name="2. Costs of emergency response",
                    ),
                ),
                (
                    "damage_way",
                    models.CharField(
                        choices=[
                            ("money", "In euros"),
                            ("quality", "As a judgement (+, +/−, −)"),
                            ("none", "Not worked out"),
                        ],
                        default="quality",
                        max_length=8,
                        verbose_name="4. Expected material damage",
                    ),
                ),
                (
                    "economy_way",
                    models.CharField(
                        choices=[
                            ("quantity", "In numbers"),
                            ("quality", "As a judgement (+, +/−, −)"),
                            ("none", "Not worked out"),
                        ],
                        default="none",
                        max_length=8,
                        verbose_name="5. Economic benefits of the activity",
                    ),
                ),
                (
                    "land_way",
                    models.CharField(
                        choices=[("money", "In euros"), ("quantity", "In numbers"), ("none", "Not worked out")],
                        default="none",
                        max_length=8,
                        verbose_name="6. Spatial effects",
                    ),
                ),
                (
                    "liveability_way",
                    models.CharField(
                        choices=[("quality", "As a judgement (+, +/−, −)"), ("none", "Not worked out")],
                        default="none",
                        max_length=8,
                        verbose_name="7. Liveability",
                    ),
                ),
                (
                    "project",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE, related_name="mkba", to="dossiers.project"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Decision",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "choice",
                    models.CharField(
                        choices=[("make", "An MKBA is made"), ("leave", "No MKBA is made")],
                        max_length=5,
                        verbose_name="choice",
                    ),
                ),
                ("reason", models.TextField(verbose_name="reason")),
                ("advised", models.BooleanField(verbose_name="an MKBA was advised")),
                (
                    "project",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE, related_name="mkba_decision", to="dossiers.project"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Measure",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=120, verbose_name="name")),
                ("description", models.TextField(blank=True, verbose_name="description")),
                ("investment", models.FloatField(verbose_name="investment")),
                ("annual", models.FloatField(blank=True, null=True, verbose_name="operation and maintenance")),
                ("residual_percent", models.FloatField(blank=True, null=True, verbose_name="residual value")),
                ("avoids_costs", models.BooleanField(default=False, verbose_name="the measure avoids other spending")),
                ("avoided_investment", models.FloatField(blank=True, null=True, verbose_name="avoided investment")),
                (
                    "avoided_annual",
                    models.FloatField(blank=True, null=True, verbose_name="avoided operation and maintenance"),
                ),
                ("catalogue_key", models.CharField(blank=True, default="", max_length=60)),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="measures", to="dossiers.project"
                    ),
                ),
                (
                    "sources",
                    models.ManyToManyField(
                        related_name="measures", to="sources.source", verbose_name="serves these risk sources"
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Effects",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "response_investment",
                    models.FloatField(blank=True, null=True, verbose_name="extra investment in emergency response"),
                ),
                (
                    "response_annual",
                    models.FloatField(
                        blank=True, null=True, verbose_name="change in yearly costs of emergency response"
                    ),
                ),
                (
                    "response_score",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("better", "+ better than the baseline"),
                            ("neutral", "+/− no real difference"),
                            ("worse", "− worse than the baseline"),
                        ],
                        max_length=7,
                        verbose_name="costs of emergency response",
                    ),
                ),
                (
                    "deaths_per_year",
                    models.FloatField(
                        blank=True, null=True, verbose_name="expected deaths, instead of those from the curves"
                    ),
                ),
                ("t1_per_year", models.FloatField(blank=True, null=True, verbose_name="expected T1 casualties")),
                ("t2_per_year", models.FloatField(blank=True, null=True, verbose_name="expected T2 casualties")),
                ("damage_annual", models.FloatField(blank=True, null=True, verbose_name="expected material damage")),
                (
                    "damage_score",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("better", "+ better than the baseline"),
                            ("neutral", "+/− no real difference"),
                            ("worse", "− worse than the baseline"),
                        ],
                        max_length=7,
                        verbose_name="expected material damage",
                    ),
                ),
                ("turnover_change", models.FloatField(blank=True, null=True, verbose_name="change in turnover")),
                ("jobs_change", models.FloatField(blank=True, null=True, verbose_name="change in jobs")),
                (
                    "turnover_score",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("better", "+ better than the baseline"),
                            ("neutral", "+/− no real difference"),
                            ("worse", "− worse than the baseline"),
                        ],
                        max_length=7,
                        verbose_name="turnover",
                    ),
                ),
                (
                    "jobs_score",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("better", "+ better than the baseline"),
                            ("neutral", "+/− no real difference"),
                            ("worse", "− worse than the baseline"),
                        ],
                        max_length=7,
                        verbose_name="jobs",
                    ),
                ),
                (
                    "image_score",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("better", "+ better than the baseline"),
                            ("neutral", "+/− no real difference"),
                            ("worse", "− worse than the baseline"),
                        ],
                        max_length=7,
                        verbose_name="image of the region",
                    ),
                ),
                (
                    "contour_area",
                    models.FloatField(blank=True, null=True, verbose_name="land freed from the PR 10⁻⁶ contour"),
                ),
                (
                    "contour_value",
                    models.FloatField(blank=True, null=True, verbose_name="difference in value of land in the contour"),
                ),
                (
                    "influence_area",
                    models.FloatField(blank=True, null=True, verbose_name="land freed from the area of influence"),
                ),
                (
                    "influence_value",
                    models.FloatField(
                        blank=True, null=True, verbose_name="difference in value of land in the area of influence"
                    ),
                ),
                (
                    "noise_score",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("better", "+ better than the baseline"),
                            ("neutral", "+/− no real difference"),
                            ("worse", "− worse than the baseline"),
                        ],
                        max_length=7,
                        verbose_name="noise",
                    ),
                ),
                (
                    "air_score",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("better", "+ better than the baseline"),
                            ("neutral", "+/− no real difference"),
                            ("worse", "− worse than the baseline"),
                        ],
                        max_length=7,
                        verbose_name="air quality",
                    ),
                ),
                (
                    "access_score",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("better", "+ better than the baseline"),
                            ("neutral", "+/− no real difference"),
                            ("worse", "− worse than the baseline"),
                        ],
                        max_length=7,
                        verbose_name="accessibility",
                    ),
                ),
                (
                    "quality_score",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("better", "+ better than the baseline"),
                            ("neutral", "+/− no real difference"),
                            ("worse", "− worse than the baseline"),
                        ],
                        max_length=7,
                        verbose_name="spatial quality",
                    ),
                ),
                (
                    "other_score",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("better", "+ better than the baseline"),
                            ("neutral", "+/− no real difference"),
                            ("worse", "− worse than the baseline"),
                        ],
                        max_length=7,
                        verbose_name="other effects on the surroundings",
                    ),
                ),
                (
                    "disruption_score",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("better", "+ better than the baseline"),
                            ("neutral", "+/− no real difference"),
                            ("worse", "− worse than the baseline"),
                        ],
                        max_length=7,
                        verbose_name="societal disruption",
                    ),
                ),
                ("notes", models.JSONField(blank=True, default=dict)),
                (
                    "analysis",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="effects", to="mkba.analysis"
                    ),
                ),
                (
                    "situation",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE, related_name="effects", to="dossiers.situation"
                    ),
                ),
                ("measures", models.ManyToManyField(blank=True, to="mkba.measure", verbose_name="measures")),
            ],
        ),
        migrations.CreateModel(
            name="RegionalMeasure",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("time", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("waiting", "Waiting for the administrator"),
                            ("accepted", "Accepted"),
                            ("declined", "Declined"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        default="waiting",
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                ("reply", models.TextField(blank=True, verbose_name="reason")),
                ("key", models.CharField(default=projects.mkba.catalogue.models.new_key, max_length=60, unique=True)),
                ("name_nl", models.CharField(blank=True, max_length=120, verbose_name="name (Dutch)")),
                ("name_en", models.CharField(blank=True, max_length=120, verbose_name="name (English)")),
                (
                    "description_nl",
                    models.TextField(blank=True, max_length=2000, verbose_name="what it is and how it helps (Dutch)"),
                ),
                (
                    "description_en",
                    models.TextField(blank=True, max_length=2000, verbose_name="what it is and how it helps (English)"),
                ),
                (
                    "securing_nl",
                    models.TextField(blank=True, max_length=2000, verbose_name="how it is secured (Dutch)"),
                ),
                (
                    "securing_en",
                    models.TextField(blank=True, max_length=2000, verbose_name="how it is secured (English)"),
                ),
                (
                    "group",
                    models.CharField(
                        choices=[
                            ("source", "At the source"),
                            ("chance", "Lowering the chance"),
                            ("shielding", "Shielding"),
                            ("inherent", "Inherently safe"),
                            ("spatial", "Spatial measures"),
                            ("self_rescue", "Self-rescue"),
                            ("response", "Emergency response"),
                        ],
                        max_length=12,
                        verbose_name="Kind of measure",
                    ),
                ),
                ("scenarios", models.JSONField(default=list)),
                ("source_types", models.JSONField(default=list)),
                ("takers", models.JSONField(default=list)),
                ("works_on", models.JSONField(default=list)),
                (
                    "proposer",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "region",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="regions.region"
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="CostExample",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("time", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("waiting", "Waiting for the administrator"),
                            ("accepted", "Accepted"),
                            ("declined", "Declined"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        default="waiting",
                        max_length=10,
                        verbose_name="status",
                    ),
                ),
                ("reply", models.TextField(blank=True, verbose_name="reason")),
                ("measure_key", models.CharField(max_length=60)),
                ("price_year", models.FloatField(verbose_name="price year")),
                ("investment", models.FloatField(blank=True, null=True, verbose_name="investment")),
                ("annual", models.FloatField(blank=True, null=True, verbose_name="yearly costs")),
                ("covers", models.TextField(max_length=400, verbose_name="what the amounts cover")),
                (
                    "basis",
                    models.CharField(
                        choices=[
                            ("paid", "Costs that were really paid"),
                            ("quote", "A supplier's quote"),
                            ("estimate", "An estimate for the project"),
                            ("published", "A published key figure"),
                        ],
                        max_length=10,
                        verbose_name="where the amounts come from",
                    ),
                ),
                (
                    "proposer",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "region",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="regions.region"
                    ),
                ),
                (
                    "regional_measure",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="mkba.regionalmeasure",
                    ),
                ),
            ],
            options={
                "ordering": ["-price_year", "-pk"],
            },
        ),
    ]
