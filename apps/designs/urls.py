from django.urls import path

from apps.designs import views

app_name = "designs"
urlpatterns = [
    path("designs/", views.DesignList.as_view(), name="list"),
    path("designs/new/", views.Register.as_view(), name="register"),
    path("designs/<uuid:pk>/", views.DesignPage.as_view(), name="detail"),
    path("designs/<uuid:pk>/name/", views.Rename.as_view(), name="rename"),
    path("designs/<uuid:pk>/configurations/new/", views.AddConfiguration.as_view(), name="add-configuration"),
    path("configurations/<uuid:pk>/", views.ChangeConfiguration.as_view(), name="change-configuration"),
]
