from django.db import migrations


def shout(apps, editor):
    for note in apps.get_model("later", "Note").objects.all():
        note.text += "!"
        note.save(update_fields=["text"])


class Migration(migrations.Migration):
    dependencies = [("later", "0001_initial")]
    operations = [migrations.RenameField("Note", "words", "text"), migrations.RunPython(shout)]
