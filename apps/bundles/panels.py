from django.http import HttpRequest
from django.template.loader import render_to_string

from apps.accounts.models import User
from apps.accounts.roles import Kind
from apps.bundles import selectors
from apps.bundles.forms import ExportForm
from apps.bundles.original import Original
from apps.cases.models import Case
from apps.cases.panels import panel
from apps.decisions.models import Decision
from apps.jobs.models import JobStatus


@panel("aside", order=80)
def export(request: HttpRequest, case: Case) -> str:
    if not isinstance(request.user, User) or not Decision.objects.filter(case=case).exists():
        return ""
    bundle = selectors.bundles_visible_to(request.user).filter(case=case).first()
    job = bundle.job if bundle else None
    context = {
        "case": case,
        "bundle": bundle,
        "job": job if job and job.status != JobStatus.DONE else None,
        "form": ExportForm(initial={"evidence": bundle and bundle.evidence}, auto_id="bundle_%s"),
    }
    return render_to_string("bundles/panel.html", context, request)


@panel("main", order=10)
def recognition(request: HttpRequest, case: Case) -> str:
    if not isinstance(request.user, User) or case.organisation.kind != Kind.NMAA:
        return ""
    imported = selectors.imports_visible_to(request.user).filter(verification=case.pk).first()
    return render_to_string("bundles/recognised.html", {"original": Original(imported)}) if imported else ""
