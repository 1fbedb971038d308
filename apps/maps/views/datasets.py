from functools import cached_property
from typing import Any

from django.db.models import OuterRef, QuerySet, Subquery
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.views.generic import TemplateView

from apps.accounts.mixins import SignedIn
from apps.accounts.roles import Action
from apps.core.forms import ReasonForm
from apps.core.views import PagedListView, ServiceFormView
from apps.jobs.models import Job
from apps.maps import selectors, services, whereabouts
from apps.maps.dataset_forms import EMPTY_WARNING, LoadAgainForm, LoadForm
from apps.maps.models import Dataset

_FORMATS = {"geotiff": "GeoTIFF", "csv": "CSV", "geopackage": "GeoPackage", "geojson": "GeoJSON"}


class DatasetList(SignedIn, PagedListView[Dataset]):
    template_name = "maps/datasets.html"

    def get_queryset(self) -> QuerySet[Dataset]:
        latest = Job.objects.filter(subject_id=OuterRef("pk")).values("status")[:1]
        return selectors.visible_to(self.user).annotate(job_status=Subquery(latest))

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        nations = {dataset.organisation.nation for dataset in self.object_list}
        return super().get_context_data(
            may_load=self.user.may_somewhere(Action.LOAD_DATASET),
            designated=[selectors.designated(nation) for nation in nations],
        )


class DatasetMixin(SignedIn):
    @cached_property
    def dataset(self) -> Dataset:
        return get_object_or_404(selectors.visible_to(self.user), pk=self.kwargs["pk"])

    @cached_property
    def job(self) -> Job | None:
        return selectors.job_to_show(self.user, self.dataset)

    def back_url(self) -> str:
        return self.dataset.get_absolute_url()


class DatasetPage(DatasetMixin, TemplateView):
    template_name = "maps/dataset.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        dataset, nation = self.dataset, self.dataset.organisation.nation
        kind = dataset.summary.get("format", "")
        return {
            "dataset": dataset,
            "format": _FORMATS.get(kind, kind.capitalize()),
            "job": self.job,
            "fields": selectors.fields_to_choose(self.job),
            "whereabouts": dataset.summary and whereabouts.in_words(dataset.info.bounds),
            "layers": dataset.summary and whereabouts.outline(dataset.info.bounds),
            "is_designated": dataset == selectors.designated(nation),
            "authority": dataset.is_national and selectors.authority_over(self.user, nation),
            "may_change": self.user.may(Action.LOAD_DATASET, dataset.organisation),
            "empty_warning": EMPTY_WARNING,
        }


class Load(SignedIn, ServiceFormView):
    template_name = "maps/load.html"
    form_class = LoadForm
    title = "Load a population dataset"
    button = "Load the dataset"

    def guard(self) -> None:
        self.user.require_somewhere(Action.LOAD_DATASET)

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"user": self.user}

    def back_url(self) -> str:
        return reverse("maps:datasets")

    def perform(self, data: dict[str, Any]) -> Dataset:
        return services.load(actor=self.user, **data)


class ChangeDataset(DatasetMixin, ServiceFormView):
    def guard(self) -> None:
        self.user.require(Action.LOAD_DATASET, self.dataset.organisation)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(case=self.dataset, **kwargs)


class LoadAgain(ChangeDataset):
    template_name = "maps/load.html"
    form_class = LoadAgainForm
    title = "Say more about the file"
    button = "Load it again"

    def get_initial(self) -> dict[str, Any]:
        return {**self.dataset.options, "version": self.dataset.version}

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(job=self.job, **kwargs)

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"choices": selectors.fields_to_choose(self.job)}

    def perform(self, data: dict[str, Any]) -> Dataset:
        services.load_again(actor=self.user, dataset=self.dataset, **data)
        return self.dataset


class Withdraw(ChangeDataset):
    form_class = ReasonForm
    title = "Withdraw this dataset"
    lead = (
        "Missions that use it and are not yet decided will need another. Signed decisions stay as they are."
    )
    button = "Withdraw the dataset"
    done = "The dataset is withdrawn."

    def perform(self, data: dict[str, Any]) -> Dataset:
        return services.withdraw(actor=self.user, dataset=self.dataset, **data)
