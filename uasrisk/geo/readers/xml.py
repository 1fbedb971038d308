"""XML without entities or deep nesting, and with tags in lower case and free of namespaces."""

import re
from io import StringIO
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from uasrisk.inputs import InputError

__all__ = ["Element", "parse", "text_of"]

MAX_DEPTH = 64
MAX_ELEMENTS = 400_000

_PROLOGUE = re.compile(r"\A(\s*+)(?:<\?xml[^>]*+>)?(\s*+)(?:<!DOCTYPE[^>\[]*+>)?")


def parse(text: str) -> Element:
    # The text is already decoded, and a document type that defines nothing is harmless.
    events = iterparse(StringIO(_PROLOGUE.sub(r"\1\2", text)), ("start", "end"), forbid_dtd=True)
    depth = 0
    element: Element
    try:
        for count, (event, element) in enumerate(events):
            depth += 1 if event == "start" else -1
            if depth > MAX_DEPTH:
                raise InputError("", f"The XML is nested more than {MAX_DEPTH} levels deep")
            if count > 2 * MAX_ELEMENTS:
                raise InputError("", f"The XML has more than {MAX_ELEMENTS:,} elements")
            if event == "end":
                element.tag = element.tag.rpartition("}")[2].lower()
                element.attrib = {name.lower(): value for name, value in element.attrib.items()}
    except DefusedXmlException:
        raise InputError("", "The XML defines a document type or entities, which is not allowed") from None
    except ParseError as error:
        cause = str(error).partition(":")[0]
        raise InputError(f"Line {error.position[0]}", f"The XML is not well formed: {cause}") from None
    return element  # The root is the last to end.


def text_of(element: Element, path: str) -> str:
    return element.findtext(path, "").strip()
