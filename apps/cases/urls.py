from django.urls import path

from apps.cases import views

app_name = "cases"
urlpatterns = [path("jobs/<uuid:pk>/", views.JobProgress.as_view(), name="job")]
