"""What the design questions tell an applicant, and the items that an answer may leave out."""

import pytest

from uasrisk.musra.checklists import DESIGN_CHECKLISTS, DIAC
from uasrisk.musra.documents import DOCUMENT_KINDS

QUESTIONS = [question for checklist in DESIGN_CHECKLISTS for question in checklist.questions.values()]
E3 = {"documented": True, "no_limits_found": True, "harmless_limits": True, "restricting_limits": True}


def test_every_question_says_what_evidence_it_wants_and_where_that_is_found():
    assert [each.number for each in QUESTIONS if not (each.evidence_wanted and each.documents)] == []
    assert {kind for each in QUESTIONS for kind in each.documents} == set(DOCUMENT_KINDS)


def test_every_judgement_has_a_scale_from_nothing_to_its_most():
    judgements = [item for question in QUESTIONS for item in question.items if item.kind == "judgement"]
    assert judgements
    for item in judgements:
        points = list(item.scale)
        assert (points[0], points[-1], points) == (0, item.maximum, sorted(points)), item.text


@pytest.mark.parametrize(
    ("standard", "numbers"),
    [
        ("ASTM F3298", ["4.5", "4.6", "5.1"]),
        ("ISO 9001", ["1.1", "1.2"]),
        ("DO-178", ["10.sw", "C.2"]),
        ("DO-254", ["10.hw", "C.2"]),
        ("ED-270", ["C.3"]),
    ],
)
def test_standards_stand_where_musra_names_them(standard, numbers):
    assert [each.number for each in QUESTIONS if standard in each.evidence_wanted] == numbers


def test_failure_rate_scores_the_same_with_or_without_its_hours():
    question, rate = DIAC.questions["7.2"], {"known": True, "rate": 1e-4}
    bare, backed = question.mark(rate, {}), question.mark(rate | {"hours": 30_000}, {})
    assert (bare.score, bare.complete, bare.omitted) == (2.8125, True, ["hours"])  # 3.75 × (1 − 1/4)
    assert (backed.score, backed.omitted, backed.values["hours"]) == (2.8125, [], 30_000)


@pytest.mark.parametrize(
    ("answer", "score"),
    [
        (E3, 2),
        (E3 | {"system_tested": True}, 2),
        (E3 | {"system_tested": False}, 1.5),
        (E3 | {"no_limits_found": False, "system_tested": False}, 1),
    ],
)
def test_electromagnetic_effects_lose_full_marks_when_the_whole_system_is_untested(answer, score):
    mark = DIAC.questions["8.3"].mark(answer, {})
    assert (mark.score, mark.complete) == (score, True)
