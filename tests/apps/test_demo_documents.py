"""The demo's evidence, as a reviewer meets it."""

import pytest

from apps.checklists import selectors as checklists
from apps.demo import documents
from uasrisk.musra.checklists import DESIGN_CHECKLISTS


def test_every_design_question_has_a_page_of_its_own_choosing():
    named = {name for each in documents.MANUFACTURER for page in each.pages for name in page.supports}
    numbers = {number for each in DESIGN_CHECKLISTS if each.key != "daa" for number in each.questions}
    assert named == numbers | {"daa"}


@pytest.mark.parametrize(
    ("key", "citation", "words"),
    [
        (("diac", "1.1"), "Quality manual, KES-QM-001, revision C", "AS/EN 9100"),
        (("diac", "4.8"), "Flight test report, KES-FT-005, revision A", "for 9 seconds"),
        (("diac", "7.2"), "Ground test report, KES-GT-006, revision B", "5 times in 12,500 flight hours"),
        (("declarations", "P.4"), "Safety assessment, KES-SA-007, revision C", "0.0003 per flight hour"),
    ],
)
def test_cited_page_is_marked_as_fiction_and_speaks_of_the_claim(world, key, citation, words):
    [cited] = checklists.entry(world.approved, *key).attachments
    [page] = cited.evidence.source.pages.filter(number__in=cited.page_numbers)
    assert cited.evidence.citation == citation
    assert words in " ".join(page.text.split())
    assert "FICTIONAL" in page.text
