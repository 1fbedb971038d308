from django.urls import path

from apps.decisions import views

app_name = "decisions"
urlpatterns = [
    path("status/<uuid:pk>/", views.Status.as_view(), name="status"),
    path(
        "organisations/<uuid:pk>/certificates.pem", views.DownloadCertificates.as_view(), name="certificates"
    ),
    path("organisations/<uuid:pk>/signing-key/", views.ImportKey.as_view(), name="import-key"),
    path("organisations/<uuid:pk>/signing-key/rotate/", views.RotateKey.as_view(), name="rotate-key"),
]
