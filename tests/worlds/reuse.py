from apps.demo import samples
from apps.demo.stories import Stories
from apps.verifications.services import scenarios


def extend(world):
    world.parachute = Stories(world.rival, world.stories.work).verification(
        "Canopy", "approved", samples.PARACHUTE
    )
    world.scenario = scenarios.publish(
        actor=world.cast["approver"], verification=world.approved, **samples.SCENARIO
    )
