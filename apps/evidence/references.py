"""The page numbers in a citation's "page or section", which is free text."""

import re
from itertools import groupby

_SPAN = re.compile(r"(\d+)(?:\s*(?:[-‐‑‒–—−]+|\.\.+|to|through|bis)\s*(?:pp?\.?\s*)?(\d+))?", re.IGNORECASE)
_WHOLE_SPAN = rf"(?>{_SPAN.pattern})(?![.]\d)"
_LIST = rf"{_WHOLE_SPAN}(?:(?:\s*(?:[,;&+/]|and)\s*|\s+)+{_WHOLE_SPAN})*"
_CITED = re.compile(
    rf"(?<![^\W_])(?:pp?|pgs?|pages?|seiten?|s(?=\.))[.:\s]*(?:nos?\.?\s*)?(?P<marked>{_LIST})"
    rf"|^\s*(?P<bare>{_LIST})(?=\s*(?:$|[(,;.]|of\b|in\b|ff?\b))",
    re.IGNORECASE,
)
_ASIDE = re.compile(r"\([^()]*\)")


def spans(reference: str) -> list[tuple[int, int]]:
    """First and last pages. A number counts if a word such as "pp." comes before it, or it stands alone."""
    reference = _ASIDE.sub(lambda aside: aside[0] if _CITED.search(aside[0]) else "", reference)
    lists = (match["marked"] or match["bare"] for match in _CITED.finditer(reference))
    return [(int(first), int(last or first)) for each in lists for first, last in _SPAN.findall(each)]


def numbers(reference: str, page_count: int | None) -> list[int]:
    """The cited pages that the file has, in the order cited."""
    within = (range(max(first, 1), min(last, page_count or 0) + 1) for first, last in spans(reference))
    return list(dict.fromkeys(number for span in within for number in span))


def fault(reference: str, page_count: int | None) -> str:
    """Why these cannot be pages of the file. Nothing is known against a file whose pages are not counted."""
    if page_count is None:
        return ""
    advice = "Count pages from the start of the file, whatever is printed on them."
    for first, last in spans(reference):
        if last < first:
            return f"Pages {first} to {last} run backwards. {advice}"
        if first == 0 or last > page_count:
            size = f"{page_count} page{'s' * (page_count != 1)}"
            return (
                f"The file has {size}, so there is no page {first and max(first, page_count + 1)}. {advice}"
            )
    return ""


def joined(reference: str, more: str) -> str:
    """Unless it says that already."""
    return reference if more in reference.split("; ") else "; ".join(filter(None, [reference, more]))


def shown(reference: str) -> str:
    """Bare numbers are said to be pages, since they follow a revision's number."""
    if not re.fullmatch(_LIST, reference):
        return reference
    return f"{'p.' if reference.isdecimal() else 'pp.'} {reference}"


def written(pages: list[int]) -> str:
    """Such as "pp. 3-5, 9"."""
    runs = [[number for _, number in run] for _, run in groupby(enumerate(pages), lambda at: at[1] - at[0])]
    listed = ", ".join(f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs)
    return f"{'pp.' if pages[1:] else 'p.'} {listed}"
