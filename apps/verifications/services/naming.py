"""A design's corrected name reaches the applications that are still its maker's to edit, and no others."""

from typing import Any

from apps.accounts.models import User
from apps.audit.verbs import Verb
from apps.core.errors import ConflictError
from apps.designs.models import Design
from apps.verifications.models import Verification
from apps.verifications.workflow import UNDECIDED, Workflow


def follow_design(design: Design, actor: User, **kwargs: Any) -> None:
    under_way = Verification.objects.filter(configuration__design=design, status__in=UNDECIDED)
    for verification in under_way.select_for_update(no_key=True, of=["self"]).order_by("pk"):
        if verification.status not in Workflow.EDIT.sources:
            raise ConflictError(
                f"{verification.reference} is with its authority, which reads it under the present name. "
                "Ask the reviewer to request information, or wait for the decision."
            )
        verification = Workflow.EDIT.begin(verification, actor)
        before, verification.design_name = {"name": verification.design_name}, design.name
        Workflow.EDIT.finish(
            verification, actor, Verb.DESIGN_RENAMED, obj=design, before=before, after={"name": design.name}
        )
