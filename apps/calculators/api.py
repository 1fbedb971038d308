from collections.abc import Callable
from typing import Any, NamedTuple

from django.http import FileResponse, Http404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from apps.calculators.limits import run_within_limits
from apps.calculators.tables import table_csv, table_or_404
from apps.core.api import FILE
from uasrisk.calculators import CALCULATORS, Calculator
from uasrisk.sora import annex_f, plots

SERVED = {kind: calculator for kind, calculator in CALCULATORS.items() if not calculator.reads_files}
PLOTS: dict[str, Callable[[Any], NamedTuple]] = {
    "critical-area": plots.angle_against_speed,
    "igrc": plots.igrc_bands,
    "ballistic": plots.descent_path,
    "obstacles": plots.obstacle_distribution,
}


@extend_schema(
    parameters=[OpenApiParameter("kind", location="path", enum=list(SERVED))], responses=OpenApiTypes.OBJECT
)
class Calculate(APIView):
    def get(self, request: Request, kind: str) -> Response:
        """The JSON Schemas of the calculator's input and result."""
        calculator = self.calculator(kind)
        schemas = {
            "input": calculator.inputs.model_json_schema(),
            "result": calculator.result.model_json_schema(),
        }
        return Response({"title": calculator.title, **schemas})

    @extend_schema(request=OpenApiTypes.OBJECT)
    def post(self, request: Request, kind: str) -> Response:
        """Run the calculator on one object, or on a list of them. Nothing is stored.

        A request may hold 1,000 calculations, 10 simulations or danger areas, and shapes of 1,000 positions
        and 10,000 km in all. A list may take 3 seconds to work out.
        """
        return Response(run_within_limits(self.calculator(kind), request.data))

    def calculator(self, kind: str) -> Calculator:
        if kind not in SERVED:
            raise Http404
        return SERVED[kind]


class Plot(APIView):
    @extend_schema(
        parameters=[OpenApiParameter("kind", location="path", enum=list(PLOTS))],
        request=OpenApiTypes.OBJECT,
        responses=OpenApiTypes.OBJECT,
    )
    def post(self, request: Request, kind: str) -> Response:
        """The numbers behind the calculator's plot, for one input."""
        if kind not in PLOTS:
            raise Http404
        return Response(PLOTS[kind](SERVED[kind].inputs.parse(request.data))._asdict())


class AnnexFTableSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    title = serializers.CharField()
    header = serializers.ListField(child=serializers.CharField())
    rows = serializers.ListField(
        child=serializers.ListField(), help_text="Each starts with its heading. Null is not part of SORA."
    )
    note = serializers.CharField()


class Tables(APIView):
    @extend_schema(responses=AnnexFTableSerializer(many=True))
    def get(self, request: Request) -> Response:
        """The tables of SORA Annex F, worked out again and not rounded."""
        return Response([annex_f.as_record(name, table) for name, table in annex_f.tables().items()])


class Table(APIView):
    @extend_schema(responses=AnnexFTableSerializer)
    def get(self, request: Request, name: str) -> Response:
        """One table, by its number in Annex F, or `t1` to `t6` for the trade-offs."""
        return Response(annex_f.as_record(name, table_or_404(name)))


class TableFile(APIView):
    @extend_schema(responses=FILE)
    def get(self, request: Request, name: str) -> FileResponse:
        """The same table as CSV."""
        return table_csv(name)
