from django.urls import path

from apps.calculators import views

app_name = "calculators"
urlpatterns = [
    path("calculators/", views.Index.as_view(), name="index"),
    path("calculators/tables/", views.Tables.as_view(), name="tables"),
    path("calculators/tables/<slug:name>.csv", views.TableFile.as_view(), name="table-csv"),
    path("calculators/<slug:kind>/", views.CalculatorPage.as_view(), name="calculator"),
]
