"""Finds pages by their words. The caller says which pages may be looked at."""

import re
from dataclasses import dataclass

from django.contrib.postgres.search import SearchHeadline, SearchQuery, SearchRank
from django.db.models import F, Q, QuerySet

from apps.evidence.models import LANGUAGE, Page

_MARK = "\x02"
"""No page's text holds a control character."""
_WORD = re.compile(r"[^\W_]+")


@dataclass(frozen=True)
class Excerpt:
    """Plain text, in which `_MARK` comes before and after each match."""

    marked: str

    def __str__(self) -> str:
        return "".join(text for text, _ in self.parts)

    @property
    def first_match(self) -> str:
        return next((text for text, matched in self.parts if matched), "")

    @property
    def parts(self) -> list[tuple[str, bool]]:
        """Each run of text, and whether it matched."""
        return [
            (text, bool(index % 2)) for index, text in enumerate(" ".join(self.marked.split()).split(_MARK))
        ]


@dataclass(frozen=True)
class Found:
    page: Page
    excerpt: Excerpt


def asked(words: str) -> SearchQuery:
    return SearchQuery(words, config=LANGUAGE, search_type="websearch")


def headline(query: SearchQuery, **options: bool) -> SearchHeadline:
    marks = {"start_sel": _MARK, "stop_sel": _MARK}
    return SearchHeadline("text", query, config=LANGUAGE, min_words=18, max_words=32, **marks, **options)  # type: ignore[arg-type]


def best_first(pages: QuerySet[Page], words: str) -> QuerySet[Page]:
    """Give its rows to `found`."""
    query = asked(words)
    matches = pages.filter(words=query).annotate(marked=headline(query)).defer("text", "words")
    return matches.order_by(SearchRank(F("words"), query).desc(), "revision", "number")


def in_order(pages: QuerySet[Page], words: str) -> QuerySet[Page]:
    """For one file, where parts of words are found too, and words such as "CAN" that the index leaves out."""
    query = asked(words)
    matches = pages.filter(Q(words=query) | Q(text__icontains=words))
    return matches.annotate(marked=headline(query)).defer("text", "words").order_by("number")


def found(page: Page) -> Found:
    return Found(page, Excerpt(vars(page)["marked"]))


def matching_words(pages: QuerySet[Page], words: str, among: list[str]) -> set[str]:
    """Those of `among` that a search for `words` finds on these pages."""
    marked = pages.values_list(headline(asked(words), highlight_all=True), flat=True)
    hits = {word for text in marked for run in text.split(_MARK)[1::2] for word in _WORD.findall(run)}
    return {word for word in among if words.lower() in word.lower() or hits.intersection(_WORD.findall(word))}
