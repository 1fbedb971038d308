"""Ready-made answers for demonstrations and tests. They describe no real aircraft."""

from collections import ChainMap

from uasrisk.checklist import Answer, Answers, Checklist, Facts, Given, Item, Question, holds
from uasrisk.trace import Value

_NUMBERS = {"rate": 1e-5, "hours": 310_000.0, "p_cat": 1e-4, "speed_mps": 4.0, "minutes": 10.0}


def best_answers(checklist: Checklist, facts: Facts) -> Answers:
    """A favourable answer to every question that is asked. On the DIAC they earn full marks."""
    return {question.number: best_answer(question, facts) for question in checklist.asked(facts)}


def best_answer(question: Question, facts: Facts) -> Answer:
    answer: Answer = {}
    known = ChainMap[str, Value]({}, dict(facts))
    for item in question.items:
        if item.answered_by:
            known[item.key] = facts[item.answered_by]
        elif holds(item.when, known):
            known[item.key] = answer[item.key] = _best(item, known)
    return answer


def _best(item: Item, known: Facts) -> Given:
    if item.kind == "yes_no":
        return item.points >= 0
    if item.choices:
        return max(item.choices, key=lambda option: option.points).value
    return "Fictional example" if item.kind == "text" else _NUMBERS.get(item.key, item.upper_limit(known))
