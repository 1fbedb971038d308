from django.core.files.base import ContentFile

from apps.accounts.roles import Role
from apps.demo import maps as demo
from apps.jobs.models import Job
from apps.maps import services

GRID = "lon,lat,people\n" + "".join(
    f"{4 + column / 100:.3f},{50 + row / 100:.3f},10\n" for column in range(20) for row in range(20)
)
"""4,000 people, spread evenly over 0.2° by 0.2° north-east of 50° N, 4° E."""
OPTIONS = {"values": "counts", "nodata": "unknown", "anchor": "lower_left", "crs": "EPSG:4326"}


def load(world, role, organisation, name, content=GRID, **options):
    dataset = services.load(
        actor=world.cast[role],
        organisation=organisation,
        file=ContentFile(content.encode(), "grid.csv"),
        name=name,
        source="Made up for tests",
        year=2021,
        **OPTIONS | options,
    )
    world.stories.work(Job.objects.get(subject_id=dataset.pk))
    return type(dataset).objects.get(pk=dataset.pk)


def extend(world):
    cast = world.cast
    world.unit_dataset = load(world, Role.PLANNER, cast.unit, "Secret census")
    world.national_dataset = load(world, Role.REVIEWER, cast.authority, "National census")
    world.failed_dataset = load(world, Role.REVIEWER, cast.authority, "Broken census", "<html>")
    world.mapped = demo.create(world.stories, world.approved)
