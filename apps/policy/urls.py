from django.urls import path

from apps.policy import views

app_name = "policy"
urlpatterns = [
    path("policies/", views.PolicyList.as_view(), name="list"),
    path("policies/<uuid:pk>/", views.PolicyPage.as_view(), name="detail"),
    path("policies/<uuid:pk>/withdraw/", views.Withdraw.as_view(), name="withdraw"),
]
