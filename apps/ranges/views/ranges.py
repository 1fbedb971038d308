from functools import cached_property
from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.views.generic import TemplateView

from apps.accounts.mixins import SignedIn
from apps.accounts.roles import Action
from apps.core.limits import PAGE_SIZE
from apps.core.views import PagedListView, ServiceFormView
from apps.ranges import drawing, forms, selectors
from apps.ranges.models import Range
from apps.ranges.services import ranges
from uasrisk.geo.geometry import Position


class RangeList(SignedIn, PagedListView[Range]):
    template_name = "ranges/list.html"

    def get_queryset(self) -> QuerySet[Range]:
        return selectors.ranges_visible_to(self.user)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(may_manage=self.user.may_somewhere(Action.MANAGE_RANGES))


class Create(SignedIn, ServiceFormView):
    template_name = "ranges/form.html"
    form_class = forms.NewRangeForm
    title = "Add a range"
    lead = (
        "Count the most people who may be on it during a flight. You add its launch and recovery sites next."
    )
    button = "Save and continue"

    def guard(self) -> None:
        self.user.require_somewhere(Action.MANAGE_RANGES)

    def back_url(self) -> str:
        return reverse("ranges:list")

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"user": self.user}

    def perform(self, data: dict[str, Any]) -> str:
        return reverse("ranges:add-site", args=[ranges.create(actor=self.user, **data).pk])


class RangeMixin(SignedIn):
    @cached_property
    def area(self) -> Range:
        return get_object_or_404(selectors.ranges_visible_to(self.user), pk=self.kwargs["pk"])


class RangePage(RangeMixin, TemplateView):
    template_name = "ranges/range.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        uses = dict(forms.SITE_USES)
        return {
            "area": self.area,
            "layers": drawing.range_layers(self.area.as_input()),
            "sites": [
                (site["name"], uses[site["use"]], str(Position(site["longitude_deg"], site["latitude_deg"])))
                for site in self.area.sites
            ],
            "clearances": selectors.visible_to(self.user).filter(range=self.area)[:PAGE_SIZE],
            "may_manage": self.user.may(Action.MANAGE_RANGES, self.area.organisation),
        }


class RangeFormView(RangeMixin, ServiceFormView):
    template_name = "ranges/form.html"

    def guard(self) -> None:
        self.user.require(Action.MANAGE_RANGES, self.area.organisation)
        if self.area.clearances.exists():
            self.lead = (
                "A change to a range makes its assessments stale, and flags its signed clearances for review."
            )

    def back_url(self) -> str:
        return self.area.get_absolute_url()

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"area": self.area}

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(case=self.area, **kwargs)


class Change(RangeFormView):
    form_class = forms.ChangeRangeForm
    title = "Change the range"

    def perform(self, data: dict[str, Any]) -> Range:
        return ranges.change(actor=self.user, area=self.area, **data)


class AddSite(RangeFormView):
    form_class = forms.SiteForm
    title = "Add a launch or recovery site"
    button = "Add the site"

    def perform(self, data: dict[str, Any]) -> Range:
        longitude, latitude = data.pop("sites")
        return ranges.add_site(
            actor=self.user, area=self.area, latitude_deg=latitude, longitude_deg=longitude, **data
        )


class RemoveSite(RangeFormView):
    form_class = forms.RemoveSiteForm
    title = "Remove a site"
    button = "Remove the site"

    def perform(self, data: dict[str, Any]) -> Range:
        return ranges.remove_site(actor=self.user, area=self.area, **data)
