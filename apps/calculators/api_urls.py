from django.urls import path

from apps.calculators.api import Calculate

urlpatterns = [path("calc/<slug:kind>/", Calculate.as_view(), name="calc")]
