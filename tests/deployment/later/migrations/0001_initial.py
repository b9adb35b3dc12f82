from django.db import migrations, models


class Migration(migrations.Migration):
    operations = [
        migrations.CreateModel("Tag", [("id", models.UUIDField(primary_key=True))]),
        migrations.CreateModel(
            "Note",
            [
                ("id", models.BigAutoField(primary_key=True)),
                ("words", models.CharField(max_length=60)),
                ("made", models.DateTimeField(auto_now_add=True)),
                ("day", models.DateField(null=True)),
                ("length", models.DurationField(null=True)),
                ("pay", models.DecimalField(max_digits=6, decimal_places=2, null=True)),
                ("share", models.FloatField(null=True)),
                ("blob", models.BinaryField(null=True)),
                ("facts", models.JSONField(null=True)),
                ("tags", models.ManyToManyField("later.Tag")),
            ],
        ),
    ]
