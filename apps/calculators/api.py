from django.http import Http404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from uasrisk.calculators import CALCULATORS, Calculator

SERVED = {kind: calculator for kind, calculator in CALCULATORS.items() if not calculator.reads_files}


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
        """Run the calculator on one object, or on a list of them. Nothing is stored."""
        return Response(self.calculator(kind).run(request.data))

    def calculator(self, kind: str) -> Calculator:
        if kind not in SERVED:
            raise Http404
        return SERVED[kind]
