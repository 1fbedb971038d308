def extend(world):
    """Over a town, and next to a city."""
    world.failing = world.stories.mission(
        world.approved,
        "assessed",
        name="Failing plan",
        density_per_km2=650.0,
        adjacent_density_per_km2=14_000.0,
    )
