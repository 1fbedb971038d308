import json
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.views import View
from django.views.generic import TemplateView

from apps.accounts.mixins import SignedIn
from apps.accounts.roles import Action
from apps.audit.models import Chain, Event
from apps.audit.services import check_chain
from apps.core.views import FilteredListView
from apps.oversight import selectors
from apps.oversight.export import export
from apps.oversight.filters import ChainFilter, EventFilter
from apps.oversight.trail import readable
from apps.oversight.wording import wording


class EventList(SignedIn, FilteredListView):
    template_name = "oversight/events.html"
    filterset_class = EventFilter

    def visible(self) -> QuerySet[Event]:
        self.user.require_somewhere(Action.OVERSEE)
        return selectors.events_visible_to(self.user)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        context = super().get_context_data(**kwargs)
        rows = [
            (event, wording(event), json.dumps(event.content(), ensure_ascii=False, indent=2))
            for event in readable(context["object_list"])
        ]
        chosen = self.filterset.form.cleaned_data.get("chain")
        chain = selectors.chains_visible_to(self.user).filter(pk=chosen).first() if chosen else None
        context["object_list"] = [event for event, _, _ in rows]
        return context | {"rows": rows, "chain": chain, "case": chain and selectors.case_of(self.user, chain)}


class Export(SignedIn, View):
    def get(self, request: HttpRequest, form: str) -> HttpResponseBase:
        try:
            return export(self.user, request.GET, form)
        except ValidationError:
            return redirect(reverse("oversight:events", query=request.GET))


class ChainList(SignedIn, FilteredListView):
    template_name = "oversight/chains.html"
    filterset_class = ChainFilter

    def visible(self) -> QuerySet[Chain]:
        self.user.require_somewhere(Action.OVERSEE)
        return selectors.chains_visible_to(self.user)


class ChainPage(SignedIn, TemplateView):
    template_name = "oversight/chain.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        chain = get_object_or_404(selectors.chains_visible_to(self.user), pk=kwargs["pk"])
        return {"chain": chain, "check": check_chain(chain), "case": selectors.case_of(self.user, chain)}
