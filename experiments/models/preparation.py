from django.db import models

from experiments.models.corpus import Corpus


class Preparation(models.Model):
    """Costly work that an apparatus does once, such as a map. `content` is never replaced.

    It is named by the hash of what goes in, so trials and versions that ask alike share it.
    """

    hash = models.CharField(max_length=64, primary_key=True)
    apparatus = models.CharField(max_length=64)
    corpus = models.ForeignKey(Corpus, models.PROTECT, null=True, related_name="preparations")
    # JSON as text, which keeps its order and its numbers as they are.
    recipe = models.TextField()
    content = models.BinaryField(null=True)
    # Why the apparatus could make nothing of the recipe, for the researcher.
    refusal = models.TextField(blank=True)

    def __str__(self) -> str:
        return self.hash[:12]
