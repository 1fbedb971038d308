from django.http import HttpRequest
from django.template.loader import render_to_string

from apps.accounts.models import User
from apps.accounts.roles import Action
from apps.cases.models import Case
from apps.cases.panels import panel
from apps.oversight.selectors import chains_visible_to


@panel("aside", order=10)
def trail(request: HttpRequest, case: Case) -> str:
    user = request.user
    if not (isinstance(user, User) and user.may_somewhere(Action.OVERSEE)):
        return ""
    chain = chains_visible_to(user).filter(pk=case.pk).first()
    return render_to_string("oversight/aside.html", {"chain": chain}) if chain else ""
