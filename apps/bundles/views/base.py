from typing import Any

from django.urls import reverse

from apps.accounts.mixins import SignedIn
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
