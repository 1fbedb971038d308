from django.urls import path

from apps.calculators import api

urlpatterns = [
    path("calc/<slug:kind>/", api.Calculate.as_view(), name="calc"),
    path("calc/<slug:kind>/plot/", api.Plot.as_view(), name="calc-plot"),
    path("annex-f-tables/", api.Tables.as_view(), name="annex-f-tables"),
    path("annex-f-tables/<slug:name>/", api.Table.as_view(), name="annex-f-table"),
    path("annex-f-tables/<slug:name>/csv/", api.TableFile.as_view(), name="annex-f-table-csv"),
]
