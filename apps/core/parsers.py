from collections.abc import Mapping
from typing import IO, Any

from rest_framework.exceptions import ParseError
from rest_framework.parsers import BaseParser

from uasrisk.inputs import InputError
from uasrisk.jsonfile import MAX_BYTES, read_json


class JSONParser(BaseParser):
    """The command line's reader, with its limits of size and nesting."""

    media_type = "application/json"

    def parse(
        self, stream: IO[Any], media_type: str | None = None, parser_context: Mapping[str, Any] | None = None
    ) -> Any:
        try:
            return read_json(stream.read(MAX_BYTES + 1))
        except InputError as error:
            raise ParseError(f"{error}.") from None
