from django.db import models

from experiments.models.participant import Participant
from experiments.models.trial import Trial


class Response(models.Model):
    """An answer to one question. A preference is stored as a level's name, or as `same`.

    An item that was left out has an empty answer. Several options are joined by semicolons.
    """

    participant = models.ForeignKey(Participant, models.CASCADE, related_name="responses")
    step = models.CharField(max_length=200)
    question = models.CharField(max_length=64)
    answer = models.TextField()
    # The questionnaire or check, and the trial that it followed.
    form = models.CharField(max_length=64, blank=True, default="")
    trial = models.ForeignKey(Trial, models.CASCADE, null=True, related_name="responses")
    attempt = models.PositiveIntegerField(default=1)
    # Null for a question that has no right answer.
    correct = models.BooleanField(null=True)
    # How long the whole page took.
    seconds = models.FloatField(null=True)
    answered_at = models.DateTimeField()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["participant", "step", "attempt", "question"], name="one_answer_per_attempt"
            )
        ]

    def __str__(self) -> str:
        return f"{self.question}: {self.answer}"
