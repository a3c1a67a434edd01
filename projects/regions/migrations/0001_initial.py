import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Region",
            fields=[
                ("code", models.CharField(max_length=4, primary_key=True, serialize=False)),
                ("name", models.CharField(max_length=80)),
                ("weight_z", models.FloatField(default=1, verbose_name="weight of self-reliance (Z)")),
                ("weight_b", models.FloatField(default=1, verbose_name="weight of controllability (B)")),
                ("weight_ic", models.FloatField(default=1, verbose_name="weight of intervention capacity (IC)")),
                ("weight_bc", models.FloatField(default=1, verbose_name="weight of treatment capacity (BC)")),
                ("slope", models.SmallIntegerField(choices=[(1, "1"), (2, "2")], default=2, verbose_name="slope")),
                (
                    "group_size",
                    models.SmallIntegerField(
                        choices=[(100, "100"), (200, "200"), (300, "300"), (500, "500"), (1000, "1000")],
                        default=1000,
                        verbose_name="group size",
                    ),
                ),
                (
                    "offset_pool_fire",
                    models.SmallIntegerField(
                        choices=[(-5, "−5"), (-4, "−4"), (-3, "−3")], default=-4, verbose_name="offset for a pool fire"
                    ),
                ),
                (
                    "offset_warehouse_fire",
                    models.SmallIntegerField(
                        choices=[(-5, "−5"), (-4, "−4"), (-3, "−3")],
                        default=-3,
                        verbose_name="offset for a warehouse fire",
                    ),
                ),
                ("discount_percent", models.FloatField(default=5.5, verbose_name="default discount rate")),
                ("class_values", models.JSONField(default=dict)),
                ("class_wording", models.JSONField(default=dict)),
                (
                    "z_classes_confirmed",
                    models.BooleanField(default=False, verbose_name="the classes of Z are confirmed"),
                ),
                ("reference_values", models.JSONField(default=dict)),
            ],
            options={
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="Municipality",
            fields=[
                ("code", models.CharField(max_length=6, primary_key=True, serialize=False)),
                ("name", models.CharField(max_length=80)),
                (
                    "region",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="municipalities", to="regions.region"
                    ),
                ),
            ],
            options={
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="RegionChange",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("time", models.DateTimeField(default=django.utils.timezone.now)),
                ("words", models.JSONField()),
                ("of_settings", models.BooleanField()),
                (
                    "region",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="history", to="regions.region"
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
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Member",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("is_planner", models.BooleanField(default=False, verbose_name="Planner")),
                ("is_fire_service", models.BooleanField(default=False, verbose_name="Fire service")),
                ("is_administrator", models.BooleanField(default=False, verbose_name="Region administrator")),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="memberships",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "region",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="members", to="regions.region"
                    ),
                ),
            ],
            options={
                "ordering": ["user__name", "pk"],
                "constraints": [models.UniqueConstraint(fields=("region", "user"), name="one_membership_per_region")],
            },
        ),
    ]
