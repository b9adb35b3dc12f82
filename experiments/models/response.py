from django.db import models

from experiments.models.participant import Participant


class Response(models.Model):
    """An answer to one question. A preference is stored as a level's name, or as `same`."""

    participant = models.ForeignKey(Participant, models.CASCADE, related_name="responses")
    step = models.CharField(max_length=200)
    question = models.CharField(max_length=64)
    answer = models.TextField()
    answered_at = models.DateTimeField()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["participant", "step", "question"], name="one_answer_per_question"
            )
        ]

    def __str__(self) -> str:
        return f"{self.question}: {self.answer}"
