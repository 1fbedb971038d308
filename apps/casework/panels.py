"""What this app adds to the pages of every listed kind of case."""

from django.http import HttpRequest
from django.template.loader import render_to_string

from apps.accounts.models import User
from apps.cases import kinds
from apps.cases.models import Case
from apps.cases.panels import panel
from apps.casework import assignments, comments, parties
from apps.checklists.entries import Entry


@panel("aside", order=20)
def daily_work(request: HttpRequest, case: Case) -> str:
    if not isinstance(request.user, User):
        return ""
    context = {
        "case": case,
        "assignments": assignments.visible_to(request.user, case) if kinds.next_step(case) else [],
        "comments": comments.on_case(request.user, case).count(),
        "editable": case.EDIT.is_open(case, request.user),
    }
    return render_to_string("casework/aside.html", context)


@panel("question")
def thread(request: HttpRequest, case: Case, entry: Entry) -> str:
    """The first question on a page loads the comments for all of them."""
    if not isinstance(request.user, User):
        return ""
    loaded = vars(request).setdefault("casework_threads", {})
    if case.pk not in loaded:
        loaded[case.pk] = comments.by_question(request.user, case), parties.own_parties(request.user, case)
    by_question, own = loaded[case.pk]
    context = {"case": case, "entry": entry, "comments": by_question.get(entry.key), "may_comment": bool(own)}
    return render_to_string("casework/thread.html", context)
