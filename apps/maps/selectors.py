from typing import Any

from django.db.models import Q, QuerySet

from apps.accounts.models import Organisation, User
from apps.accounts.roles import Action
from apps.cases import selectors as cases
from apps.jobs.models import Job
from apps.maps.models import AUTHORITIES, Dataset, DatasetStatus, TileServer
from apps.policy import selectors as policies


def visible_to(user: User) -> QuerySet[Dataset]:
    """A unit's datasets are its own. An authority's are open to its nation once they are loaded."""
    own = user.organisations_where_allowed(Action.SEE_OWN_WORK)
    national = Q(organisation__kind__in=AUTHORITIES, organisation__nation__in=own.values("nation"))
    visible = Q(organisation__in=own) | (national & ~Q(raster=""))
    return Dataset.objects.filter(visible).select_related("organisation")


def ready_for(user: User) -> QuerySet[Dataset]:
    return visible_to(user).filter(status=DatasetStatus.READY)


def usable_by(organisation: Organisation) -> QuerySet[Dataset]:
    """What this organisation's cases may rest on, whatever else one of its members can see."""
    national = Q(organisation__kind__in=AUTHORITIES, organisation__nation=organisation.nation)
    return Dataset.objects.filter(Q(organisation=organisation) | national, status=DatasetStatus.READY)


def designated(nation: str) -> Dataset | None:
    """The dataset that the nation's current policy makes missions on a map use."""
    chosen = policies.current(nation).values.population_dataset
    return Dataset.objects.get(pk=chosen) if chosen else None


def job_to_show(user: User, dataset: Dataset) -> Job | None:
    """The import, while it is under way or has failed."""
    loading = dataset.status == DatasetStatus.LOADING
    return cases.job_to_show(user, dataset) if loading else None


def fields_to_choose(job: Job | None) -> list[dict[str, Any]]:
    """The `name` and `total` of each field that could hold the population, if an import stopped to ask."""
    return list(job.payload.get("fields", [])) if job and job.error else []


def authority_over(user: User, nation: str) -> Organisation | None:
    """The organisation in whose name this person may set the nation's policy."""
    return user.organisations_where_allowed(Action.SET_POLICY).filter(nation=nation).first()


def tile_server() -> TileServer:
    return TileServer.objects.first() or TileServer(version=0)
