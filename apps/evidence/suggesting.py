"""The pages of a library that are most like a question, ranked by Okapi BM25."""

import heapq
import math
import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple, TypeVar
from uuid import UUID

from django.contrib.postgres.search import SearchQuery, SearchRank
from django.db import connection
from django.db.models import F, QuerySet, TextField, Value
from django.db.models.expressions import RawSQL
from django.db.models.functions import Length

from apps.evidence import searching
from apps.evidence.models import LANGUAGE, Page
from apps.evidence.searching import Found

Key = TypeVar("Key")

SUGGESTED = 2
_CANDIDATES = 1000
_FEWEST_SHARED = 3
"""Different words that a page must share with a question."""
_NEAR_THE_BEST = 0.6
_PREFERENCE = 2
_K1, _B = 1.2, 0.75
_COUNTED = re.compile(r"'(\w+)':(\S+)")


class _Candidate(NamedTuple):
    pk: int
    revision: UUID
    length: int
    counts: Counter[str]


def suggest(
    pages: QuerySet[Page], questions: Mapping[Key, str], prefer: Collection[UUID] = ()
) -> dict[Key, list[Found]]:
    """At most three queries, however many the questions. The revisions in `prefer` win a close contest."""
    wanted = _stems_of(list(questions.values()))
    if not any(wanted) or not (candidates := _candidates(pages, set().union(*wanted))):
        return {}
    pages_with = Counter(stem for each in candidates for stem in each.counts)
    rarity = {stem: math.log(1 + (len(candidates) - n + 0.5) / (n + 0.5)) for stem, n in pages_with.items()}
    best = [_best(candidates, stems, rarity, prefer) for stems in wanted]
    queries = [
        pages.filter(pk__in=ids)
        .select_related("revision__document")
        .defer("text", "words")
        .annotate(question=Value(index), marked=searching.headline(_any_of(stems)))
        .order_by()
        for index, (ids, stems) in enumerate(zip(best, wanted, strict=True))
        if ids
    ]
    rows = queries[0].union(*queries[1:], all=True) if queries else []
    chosen = {(vars(page)["question"], page.pk): searching.found(page) for page in rows}
    return {key: [chosen[index, pk] for pk in best[index]] for index, key in enumerate(questions)}


def _stems_of(texts: list[str]) -> list[Counter[str]]:
    if not texts:
        return []
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT to_tsvector(%s, text)::text FROM unnest(%s::text[]) WITH ORDINALITY AS t(text, n) ORDER BY n",
            [LANGUAGE, texts],
        )
        return [_counts(vector) for (vector,) in cursor]


def _counts(vector: str) -> Counter[str]:
    """From a text such as `'engin':3,9 'test':5`."""
    return Counter({stem: places.count(",") + 1 for stem, places in _COUNTED.findall(vector)})


def _any_of(stems: Collection[str]) -> SearchQuery:
    return SearchQuery(" | ".join(f"'{stem}'" for stem in sorted(stems)), config="simple", search_type="raw")


def _candidates(pages: QuerySet[Page], stems: set[str]) -> list[_Candidate]:
    query = _any_of(stems)
    shared = RawSQL("ts_filter(setweight(words, 'A', %s), '{a}')::text", [list(stems)], TextField())
    likeliest = pages.filter(words=query).order_by(SearchRank(F("words"), query).desc(), "pk")
    rows = likeliest.values_list("pk", "revision", Length("text"), shared)[:_CANDIDATES]
    return [_Candidate(pk, revision, length, _counts(vector)) for pk, revision, length, vector in rows]


def _best(
    candidates: Sequence[_Candidate],
    stems: Counter[str],
    rarity: Mapping[str, float],
    prefer: Collection[UUID],
) -> list[int]:
    mean_length, scores = sum(each.length for each in candidates) / len(candidates), dict[int, float]()
    for page in candidates:
        if len(shared := stems.keys() & page.counts.keys()) >= _FEWEST_SHARED:
            damping = _K1 * (1 - _B + _B * page.length / mean_length)
            score = sum(rarity[s] * stems[s] * page.counts[s] / (page.counts[s] + damping) for s in shared)
            scores[page.pk] = score * (_PREFERENCE if page.revision in prefer else 1)
    top = heapq.nlargest(SUGGESTED, scores, key=scores.__getitem__)
    return [pk for pk in top if scores[pk] >= _NEAR_THE_BEST * scores[top[0]]]
