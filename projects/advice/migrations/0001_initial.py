import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("dossiers", "0001_initial"),
        ("sources", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Review",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("scenario_types", models.JSONField(default=list)),
                ("special", models.JSONField(blank=True, default=list)),
                ("note", models.TextField(blank=True, verbose_name="note for the fire service")),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("draft", "Not asked yet"),
                            ("asked", "Waiting for the fire service"),
                            ("sent_back", "Sent back"),
                            ("signed", "Signed"),
                            ("voided", "Signature void"),
                        ],
                        default="draft",
                        max_length=10,
                    ),
                ),
                ("reply", models.TextField(blank=True)),
                (
                    "source",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE, related_name="review", to="sources.source"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Signature",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=120)),
                ("time", models.DateTimeField(default=django.utils.timezone.now)),
                ("snapshot", models.JSONField()),
                ("checksum", models.CharField(max_length=64)),
                ("advice", models.TextField(blank=True)),
                ("words", models.JSONField()),
                (
                    "review",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="signatures", to="advice.review"
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="ProposedScores",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "scenario_type",
                    models.CharField(
                        choices=[
                            ("bleve", "BLEVE or explosion"),
                            ("toxic_gas", "Toxic gas cloud"),
                            ("pool_fire", "Pool fire"),
                            ("warehouse_fire", "Warehouse fire with toxic smoke"),
                        ],
                        max_length=20,
                    ),
                ),
                ("z", models.PositiveSmallIntegerField(null=True)),
                ("b", models.PositiveSmallIntegerField(null=True)),
                ("ic", models.PositiveSmallIntegerField(null=True)),
                ("bc", models.PositiveSmallIntegerField(null=True)),
                (
                    "situation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="proposals", to="dossiers.situation"
                    ),
                ),
                (
                    "review",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="proposals", to="advice.review"
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("review", "situation", "scenario_type"), name="one_proposal_per_scenario"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Scores",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "scenario_type",
                    models.CharField(
                        choices=[
                            ("bleve", "BLEVE or explosion"),
                            ("toxic_gas", "Toxic gas cloud"),
                            ("pool_fire", "Pool fire"),
                            ("warehouse_fire", "Warehouse fire with toxic smoke"),
                        ],
                        max_length=20,
                    ),
                ),
                ("z", models.PositiveSmallIntegerField()),
                ("b", models.PositiveSmallIntegerField()),
                ("ic", models.PositiveSmallIntegerField()),
                ("bc", models.PositiveSmallIntegerField()),
                ("one_route", models.BooleanField()),
                ("z_reason", models.TextField()),
                ("b_reason", models.TextField()),
                ("ic_reason", models.TextField()),
                ("bc_reason", models.TextField()),
                (
                    "review",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="scores", to="advice.review"
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("review", "scenario_type"), name="one_set_of_scores_per_scenario"),
                    models.CheckConstraint(
                        condition=models.Q(("one_route", False), ("b", 0), _connector="OR"), name="one_route_forces_b_0"
                    ),
                ],
            },
        ),
    ]
