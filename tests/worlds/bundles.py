from django.core.files.base import ContentFile

from apps.bundles.services import checkpoints, trust
from apps.decisions.keys import certificates_pem


def extend(world):
    """Imports are left to each test, since one shows a design to another authority."""
    world.checkpoint = checkpoints.sign(world.cast.organisations["competent_authority"])
    world.trusted = trust.add(
        actor=world.cast["approver"],
        organisation=world.cast.authority,
        name="Trusted neighbour",
        file=ContentFile(certificates_pem(world.rival.authority)),
    )
