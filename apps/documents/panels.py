from django.db.models import F
from django.http import HttpRequest
from django.template.loader import render_to_string

from apps.accounts.models import User
from apps.accounts.roles import Action
from apps.cases.models import Case
from apps.cases.panels import panel
from apps.evidence.models import Revision


@panel("main", order=10)
def newer_revisions(request: HttpRequest, case: Case) -> str:
    """For the case's own people. Others know nothing of a revision until it is cited to them."""
    if not (isinstance(request.user, User) and request.user.may(Action.SEE_OWN_WORK, case.organisation)):
        return ""
    cited = Revision.objects.filter(evidence__attachments__answer__case=case)
    replaced = cited.exclude(document__current=F("pk")).select_related("document").distinct()
    return render_to_string("documents/replaced.html", {"replaced": replaced}) if replaced else ""
