import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("advice", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="UncheckedScores",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "review",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE, related_name="unchecked_scores", to="advice.review"
                    ),
                ),
            ],
        ),
    ]
