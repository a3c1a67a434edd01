from django.db import models

from projects.advice.models import Review


class UncheckedScores(models.Model):
    """This review's scores came with an import or a copy. The fire service is told so until it has signed."""

    review = models.OneToOneField(Review, models.CASCADE, related_name="unchecked_scores")

    def __str__(self) -> str:
        return str(self.review)
