from apps.accounts.roles import Kind, Role
from apps.drafting import services
from apps.drafting.models import PolicyDraft
from apps.policy.models import Policy


def extend(world):
    officer, authority = world.cast[Role.POLICY_OFFICER], world.cast.organisations[Kind.COMPETENT_AUTHORITY]
    draft = services.start(actor=officer, authority=authority, title="Unpublished intention")
    world.policy_draft = services.change(
        actor=officer, draft=draft, version=0, changes={"musra.p_kill": 1e-8}
    )
    world.stories.finish(services.request_impact(actor=officer, draft=draft))
    # Publishing would change the policy of every other test, so this one began from another nation's.
    world.overtaken_draft = services.start(actor=officer, authority=authority, title="Overtaken")
    PolicyDraft.objects.filter(pk=world.overtaken_draft.pk).update(
        base=Policy.objects.get(nation="XB", number=1)
    )
