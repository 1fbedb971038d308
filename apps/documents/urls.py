from django.urls import include, path

from apps.documents import views

one_revision = [
    path("", views.Read.as_view(), name="detail"),
    path("pages/<int:number>.webp", views.PagePicture.as_view(), name="picture"),
    path("file/", views.Download.as_view(), name="download"),
    path("correct/", views.Correct.as_view(), name="correct"),
    path("revise/", views.Revise.as_view(), name="revise"),
    path("retire/", views.Retire.as_view(), name="retire"),
    path("restore/", views.Restore.as_view(), name="restore"),
    path("citations/", views.Citations.as_view(), name="citations"),
]

app_name = "documents"
urlpatterns = [
    path("documents/", views.Library.as_view(), name="list"),
    path("documents/new/", views.Upload.as_view(), name="upload"),
    path("documents/details/", views.Details.as_view(), name="details"),
    path("documents/<uuid:pk>/", include(one_revision)),
]
