from typing import Any

from django.http import Http404
from django.views.generic import TemplateView

from apps.accounts.mixins import SignedIn
from apps.accounts.roles import Action
from apps.casework import overview, parties, queues, search
from apps.casework.forms import QueueForm, SearchForm


class Queue(SignedIn, TemplateView):
    template_name = "casework/queue.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        self.user.require_somewhere(Action.SEE_OWN_WORK)
        if not (form := QueueForm(self.request.GET)).is_valid():
            raise Http404
        return {
            "page": queues.queue(self.user, **form.cleaned_data),
            "show": form.cleaned_data["show"],
            "choices": queues.Show.choices,
            "several": parties.employers(self.user).count() > 1,
        }


class Search(SignedIn, TemplateView):
    template_name = "casework/search.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        form = SearchForm(self.request.GET or None)
        if not form.is_valid():
            return {"form": form}
        asked = form.cleaned_data
        return {
            "form": form,
            "asked": asked,
            "groups": search.search(self.user, asked["q"], asked["kind"], asked["page"]),
        }


class Overview(SignedIn, TemplateView):
    template_name = "casework/overview.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return {
            "overview": overview.overview(self.user, self.request.GET.get("organisation", "")),
            "authorities": overview.authorities_of(self.user),
            "decided_within": overview.DECIDED_WITHIN_DAYS,
            "expiring_within": overview.EXPIRING_WITHIN_DAYS,
        }
