from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("mail", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="letter",
            name="cause",
            field=models.CharField(blank=True, default="", max_length=20),
        ),
        migrations.AddField(
            model_name="letter",
            name="is_being_sent",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="letter",
            name="is_given_up",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="letter",
            name="kind",
            field=models.CharField(
                choices=[
                    ("invitation", "Invitation"),
                    ("joining", "Invitation"),
                    ("password", "Forgotten password"),
                    ("notice", "Notification"),
                ],
                default="notice",
                max_length=20,
            ),
        ),
        migrations.AddField(
            model_name="letter",
            name="region",
            field=models.CharField(blank=True, default="", max_length=4),
        ),
        migrations.AddField(
            model_name="letter",
            name="reply",
            field=models.TextField(blank=True, default=""),
        ),
        migrations.AddField(
            model_name="letter",
            name="stops_all",
            field=models.BooleanField(default=False),
        ),
    ]
