from apps.demo.stories import assessment_of
from apps.verifications.services import approval, previews


def extend(world):
    case = world.recommended
    terms = {"assessment": assessment_of(case).pk, "valid_until": approval.latest_expiry(case)}
    world.stories.finish(previews.request_preview(actor=world.cast["approver"], verification=case, **terms))
