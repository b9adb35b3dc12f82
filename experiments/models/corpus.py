from django.db import models


class Corpus(models.Model):
    """A frozen corpus, named by the hash of its content, which lies in file storage."""

    hash = models.CharField(max_length=64, primary_key=True)
    kind = models.CharField(max_length=20)
    documents = models.PositiveIntegerField()
    skipped = models.JSONField(default=list)
    imported_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.hash[:12]


class CorpusName(models.Model):
    """What `importcorpus --name` last imported under a name."""

    name = models.CharField(max_length=100, primary_key=True)
    corpus = models.ForeignKey(Corpus, models.PROTECT, related_name="names")

    def __str__(self) -> str:
        return self.name
