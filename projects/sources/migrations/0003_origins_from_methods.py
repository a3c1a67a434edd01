from django.db import migrations, models

import projects.sources.models


class Migration(migrations.Migration):
    dependencies = [("sources", "0002_statements_and_types")]

    operations = [
        migrations.AlterField(
            model_name="fncurve",
            name="origin",
            field=models.CharField(
                choices=projects.sources.models.origin_choices,
                default="typed",
                max_length=12,
                verbose_name="origin of the curve",
            ),
        ),
    ]
