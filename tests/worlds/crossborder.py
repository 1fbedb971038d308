from apps.crossborder.services import host
from apps.demo.abroad import referral


def extend(world):
    def sent_abroad(name, until):
        mission = world.stories.mission(world.approved, "assessed", name=name)
        return referral(world.stories, mission, world.abroad, until)

    world.unsent = sent_abroad("Unsent trip", "supported")
    world.hosted = sent_abroad("Trip assessed", "assessed")
    world.permitted = sent_abroad("Trip permitted", "authorised")
    world.queried = host.ask(
        actor=world.abroad["reviewer"], referral=sent_abroad("Trip queried", "sent"), text="Who flies it?"
    )
