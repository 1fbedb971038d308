from apps.notifications.services import notify


def extend(world):
    notify([world.cast["planner"]], world.cast.unit, "News for the planner", "/missions/")
    world.notification = world.cast["planner"].notifications.get(text="News for the planner")
