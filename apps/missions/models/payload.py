from django.contrib.postgres.fields import ArrayField
from django.db import models

from apps.core.fields import bounds, question
from apps.core.models import QuantityField
from apps.missions import choices
from apps.missions.models.fields import within
from uasrisk.musra.impact import ScoredAircraft


class Payload(models.Model):
    people_on_board = question("Does the aircraft carry people?")
    has_dangerous_goods = question("Does it carry dangerous goods or explosives?")
    dangerous_goods_classes = ArrayField(
        models.PositiveSmallIntegerField(choices=choices.DANGEROUS_GOODS),
        verbose_name="United Nations classes carried",
        default=list,
        blank=True,
    )
    explosive_auw_kg = QuantityField(
        "all-up weight of the munitions (kg)",
        help_text="With their packaging.",
        **within(0.001, bounds(ScoredAircraft, "explosive_auw_kg")[1]),
    )
    explosives_contained = question("Does a certified container hold the blast in a crash?")

    class Meta:
        abstract = True
