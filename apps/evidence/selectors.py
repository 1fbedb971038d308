from django.db.models import Exists, F, OuterRef, QuerySet, Value
from django.db.models.functions import Coalesce, Lower, NullIf

from apps.accounts.models import Organisation, User
from apps.accounts.roles import Action
from apps.evidence.models import Evidence, Revision


def revisions_visible_to(user: User) -> QuerySet[Revision]:
    """A library is its organisation's alone. Others reach a file only through a case that cites it to them."""
    own = user.organisations_where_allowed(Action.SEE_OWN_WORK)
    return Revision.objects.filter(organisation__in=own).select_related("document", "organisation")


def current(revisions: QuerySet[Revision]) -> QuerySet[Revision]:
    return revisions.filter(document__current=F("pk"))


def to_be_cited(organisation: Organisation) -> QuerySet[Revision]:
    return current(Revision.objects.filter(organisation=organisation, document__retired=False))


def listed(revisions: QuerySet[Revision]) -> QuerySet[Revision]:
    """Each document once, those in use first, and whether a question still cites an earlier revision of it."""
    earlier = Evidence.objects.filter(source__document=OuterRef("document"), attachments__isnull=False)
    cited = Exists(earlier.exclude(source=OuterRef("pk")))
    by_name = Lower(Coalesce(NullIf("title", Value("")), "name"))
    return current(revisions).annotate(has_earlier_cited=cited).order_by("document__retired", by_name, "pk")
