from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views import View

from apps.accounts.mixins import SignedIn
from apps.core.views import PagedListView
from apps.notifications import selectors, services
from apps.notifications.models import Notification


class NotificationList(SignedIn, PagedListView[Notification]):
    template_name = "notifications/list.html"

    def get_queryset(self) -> QuerySet[Notification]:
        return selectors.visible_to(self.user)

    def post(self, request: HttpRequest) -> HttpResponse:
        services.mark_read(actor=self.user)
        return redirect("notifications:list")


class Open(SignedIn, View):
    def get(self, request: HttpRequest, pk: str) -> HttpResponse:
        notification = get_object_or_404(selectors.visible_to(self.user), pk=pk)
        services.mark_read(actor=self.user, notification=notification)
        return redirect(notification.url)
