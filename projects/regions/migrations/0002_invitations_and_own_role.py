import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("regions", "0001_initial"),
        ("accounts", "0002_link_seen_in"),
    ]

    operations = [
        migrations.AddField(
            model_name="member",
            name="gave_self_fire_service",
            field=models.BooleanField(default=False, editable=False),
        ),
        migrations.CreateModel(
            name="Invitation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("is_planner", models.BooleanField(default=False, verbose_name="Planner")),
                ("is_fire_service", models.BooleanField(default=False, verbose_name="Fire service")),
                ("is_administrator", models.BooleanField(default=False, verbose_name="Region administrator")),
                (
                    "region",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="invitations", to="regions.region"
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="invitations",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["user__name", "pk"],
                "constraints": [models.UniqueConstraint(fields=("region", "user"), name="one_invitation_per_region")],
            },
        ),
    ]
