import json
from typing import Any

from django.http import FileResponse, Http404, HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render
from django.views import View
from django.views.generic import TemplateView

from apps.calculators.catalogue import PAGES, SHELVES
from apps.calculators.charts import chart
from apps.calculators.details import details
from apps.calculators.forms import CalculatorForm, query_for
from apps.calculators.tables import shown_rows, table_csv
from uasrisk.inputs import InputError
from uasrisk.sora import annex_f


class Index(TemplateView):
    template_name = "calculators/index.html"
    extra_context = {"shelves": SHELVES}


class CalculatorPage(View):
    """The form and its result. To a change made in the form, it answers with the result and the errors alone."""

    def get(self, request: HttpRequest, kind: str) -> HttpResponse:
        if kind not in PAGES:
            raise Http404
        page = PAGES[kind]
        form = CalculatorForm(page, request.GET or QueryDict(query_for(page.example)))
        context: dict[str, Any] = {"page": page, "form": form, "is_example": not request.GET}
        if form.is_valid():
            try:
                context |= self.outcome(form)
            except InputError as error:
                form.refuse(error)
        template = "update" if request.headers.get("HX-Request") else "calculator"
        return render(request, f"calculators/{template}.html", context, status=400 if form.errors else 200)

    def outcome(self, form: CalculatorForm) -> dict[str, Any]:
        kind, inputs = form.page.kind, form.inputs
        result = form.page.calculator.function(inputs)
        return {
            "inputs": inputs,
            "result": result,
            "chart": chart(kind, inputs, result),
            "json": json.dumps(form.given, indent=2),
            "address": self.request.build_absolute_uri(f"?{form.short_query()}"),
            **details(kind, inputs, result),
        }


class Tables(TemplateView):
    template_name = "calculators/tables.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return {
            "tables": [(name, table, shown_rows(name, table)) for name, table in annex_f.tables().items()]
        }


class TableFile(View):
    def get(self, request: HttpRequest, name: str) -> FileResponse:
        return table_csv(name)
