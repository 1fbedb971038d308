from django.urls import path, re_path

from apps.oversight import views

app_name = "oversight"
urlpatterns = [
    path("audit/", views.EventList.as_view(), name="events"),
    re_path(r"^audit/export\.(?P<form>csv|jsonl)$", views.Export.as_view(), name="export"),
    path("audit/chains/", views.ChainList.as_view(), name="chains"),
    path("audit/chains/<uuid:pk>/", views.ChainPage.as_view(), name="chain"),
]
