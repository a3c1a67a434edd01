from django.db import migrations, models
from django.utils import timezone


class Migration(migrations.Migration):
    dependencies = [("jobs", "0001_initial")]

    # The column keeps its name, so only Django's own state changes.
    operations = [
        migrations.SeparateDatabaseAndState(
            state_operations=[
                migrations.RenameField("job", "heard", "last_heartbeat"),
                migrations.AlterField(
                    "job", "last_heartbeat", models.DateTimeField(default=timezone.now, db_column="heard")
                ),
            ]
        )
    ]
