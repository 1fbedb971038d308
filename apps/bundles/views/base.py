from typing import Any

from django.contrib import messages
from django.urls import reverse
from django.utils import timezone
from django.utils.formats import date_format

from apps.accounts.mixins import SignedIn
from apps.bundles.models import Import, ImportedNotice
from apps.core.views import ServiceFormView


class ActingView(SignedIn, ServiceFormView):
    """The page of an `ActingForm`."""

    back_to: str

    def guard(self) -> None:
        self.user.require_somewhere(self.form_class.action)

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"user": self.user}

    def back_url(self) -> str:
        return reverse(self.back_to)


class ImportView(ActingView):
    """The same file sent again leads to what is already there, and says so."""

    imported = ""
    """The message for a file that is new."""

    def take_in(self, data: dict[str, Any]) -> Import | ImportedNotice:
        raise NotImplementedError

    def perform(self, data: dict[str, Any]) -> Import | ImportedNotice:
        began = timezone.now()
        held = self.take_in(data)
        if held.created_at < began:
            day = date_format(held.created_at, "j F Y")
            messages.info(
                self.request, f"{held.imported_by} already imported this file on {day}. Nothing has changed."
            )
        else:
            messages.success(self.request, self.imported)
        return held
