"""The API's schema takes seconds to generate and is the same for everybody, so each process does that once."""

from functools import cache
from typing import Any

from drf_spectacular.generators import SchemaGenerator


class OnceGenerator(SchemaGenerator):
    def get_schema(self, request: Any = None, public: bool = False) -> Any:
        return _schema()


@cache
def _schema() -> Any:
    return SchemaGenerator().get_schema(public=True)  # type: ignore[no-untyped-call]
