"""The rules outside the demo."""

import re
from io import StringIO
from unittest.mock import patch
from urllib.parse import parse_qs, urlsplit

import pytest
from allauth.mfa.models import Authenticator
from django.core.exceptions import PermissionDenied
from django.core.management import call_command
from django.test import Client
from django.urls import reverse

from apps.accounts import services
from apps.accounts.assurance import Proof
from apps.audit.models import Event
from apps.demo.cast import new_password
from apps.demo.stories import assessment_of
from apps.jobs import services as jobs
from apps.jobs.models import Job
from apps.missions.services import command
from apps.verifications.services import validity
from tests.totp import code_for
from tests.world import fresh

JSON = {"content_type": "application/json"}
pytestmark = pytest.mark.usefixtures("outside_the_demo")


class Signer:
    """A commander in a browser, who has just set up an authenticator app."""

    def __init__(self, user):
        self.user, self.browser = fresh(user), Client()
        self.password = new_password(self.user)
        self.give_password()
        self.secret = self.browser.get(reverse("mfa_activate_totp")).context["form"].secret

    def give_password(self):
        self.browser.logout()
        return self.browser.post(
            reverse("account_login"), {"login": self.user.email, "password": self.password}
        )

    def let_six_minutes_pass(self):
        session = self.browser.session
        for proof in Proof:
            session[proof] = [session[proof][0], session[proof][1] - 360]
        for record in session["account_authentication_methods"]:
            record["at"] -= 360
        session.save()

    def make_token(self, scope, days=1):
        return self.browser.post(
            reverse("api:token-list"), {"name": "x", "scope": scope, "days": days}, **JSON
        )


@pytest.fixture
def signer(cast):
    signer = Signer(cast["commander"])
    with patch("django.db.transaction.on_commit", lambda call: call()):  # A test never commits.
        signer.browser.post(reverse("mfa_activate_totp"), {"code": code_for(signer.secret)})
    signer.codes = re.findall(
        r"(\d[\d-]{7,})<br>", signer.browser.get(reverse("mfa_view_recovery_codes")).text
    )
    return signer


@pytest.fixture
def ruling(world):
    return {"assessment": str(assessment_of(world.waiting).pk), "conditions": "Daylight only"}


def authorise(world, client, ruling, **options):
    return client.post(reverse("api:mission-authorise", args=[world.waiting.pk]), ruling, **JSON, **options)


def bearer(token):
    return {"headers": {"Authorization": f"Bearer {token.json()['secret']}"}}


def signing_jobs(world):
    return Job.objects.filter(subject_id=world.waiting.pk, kind="missions.sign")


@pytest.mark.parametrize(
    "role", ["approver", "commander", "range_safety_officer", "policy_officer", "admin", None]
)
def test_guarded_role_without_a_second_factor_can_only_set_one_up(cast, pages, role):
    browser = pages(cast[role] if role else cast.administrator)
    assert browser.get(reverse("dashboard:home")).url == reverse("mfa_index")
    assert browser.post(reverse("api:token-list"), {"name": "x"}, **JSON).status_code == 403
    assert browser.get(reverse("mfa_activate_totp")).status_code == 200


def test_other_roles_need_one_only_if_the_installation_says_so(cast, pages, settings):
    assert pages(cast["planner"]).get(reverse("dashboard:home")).status_code == 200
    settings.SECOND_FACTOR_FOR_ALL = True
    assert pages(cast["planner"]).get(reverse("dashboard:home")).url == reverse("mfa_index")


def test_password_alone_does_not_sign_in_and_a_recovery_code_works_once(signer):
    def signs_in_with(code):
        assert signer.give_password().url == reverse("mfa_authenticate")
        signer.browser.post(reverse("mfa_authenticate"), {"code": code})
        return signer.browser.get(reverse("dashboard:home")).status_code == 200

    tries = ["wrong", signer.codes[0], signer.codes[0], code_for(signer.secret)]
    assert [signs_in_with(code) for code in tries] == [False, True, False, True]


def test_guessing_is_cut_off_after_five_tries(signer):
    signer.give_password()
    for code in ["wrong"] * 5 + [signer.codes[0]]:
        page = signer.browser.post(reverse("mfa_authenticate"), {"code": code})
    assert "Too many failed" in page.text


def test_session_that_began_before_the_second_factor_must_give_it(signer, pages):
    assert pages(signer.user).get(reverse("dashboard:home")).url.startswith(reverse("mfa_reauthenticate"))


def test_secret_is_encrypted_and_its_arrival_is_audited(signer):
    assert signer.secret not in str(list(Authenticator.objects.values("data")))
    assert Event.objects.filter(verb="second_factor.added", object_id=signer.user.pk).exists()


def test_page_asks_again_before_a_signature_and_keeps_what_was_typed(world, signer, ruling):
    signer.let_six_minutes_pass()
    page = f"{world.waiting.url('authorise')}?assessment={ruling['assessment']}"
    asked = signer.browser.post(page, ruling).url
    assert asked.startswith(reverse("mfa_reauthenticate"))
    asked = signer.browser.get(parse_qs(urlsplit(asked).query)["next"][0]).url  # Skipping ahead asks again.
    signer.browser.post(asked, {"code": "wrong"})
    signer.browser.post(reverse("account_reauthenticate"), {"password": signer.password})
    assert authorise(world, signer.browser, ruling).status_code == 403
    assert not signing_jobs(world).exists()

    signer.browser.post(asked, {"code": code_for(signer.secret)}, follow=True)

    assert signing_jobs(world).get().payload["ruling"]["conditions"] == "Daylight only"


def test_only_a_token_made_for_signing_signs(world, signer, ruling):
    tokens = [signer.make_token(scope) for scope in ("read", "write", "sign")]
    assert [authorise(world, Client(), ruling, **bearer(token)).status_code for token in tokens] == [
        403,
        403,
        202,
    ]
    assert Client().get(reverse("api:mission-list"), **bearer(tokens[0])).status_code == 200


def test_signing_token_needs_a_fresh_second_factor_and_lasts_a_day(signer):
    assert list(signer.make_token("sign", days=2).json()) == ["days"]
    token = signer.make_token("sign")
    assert Client().post(reverse("api:token-list"), {"name": "x"}, **JSON, **bearer(token)).status_code == 403
    signer.let_six_minutes_pass()
    assert signer.make_token("sign").status_code == 403


def test_code_outside_a_request_cannot_sign(world, signer, ruling):
    with pytest.raises(PermissionDenied, match="confirm"):
        command.authorise(actor=signer.user, mission=world.waiting, **ruling)


@pytest.mark.parametrize("act", [validity.suspend, validity.revoke])
def test_signed_notice_needs_a_second_factor_too(world, cast, act):
    with pytest.raises(PermissionDenied, match="second factor"):
        act(actor=cast["approver"], verification=world.approved, reason="Cracks")


def test_trying_a_failed_signature_again_is_signing(world, signer, ruling):
    job = authorise(world, signer.browser, ruling).json()["id"]
    signing_jobs(world).update(status="failed")
    token = signer.make_token("write")
    assert Client().post(reverse("api:job-retry", args=[job]), **bearer(token)).status_code == 403

    signer.let_six_minutes_pass()
    from_the_page = {
        "HX-Request": "true",
        "HX-Current-URL": f"http://testserver{world.waiting.get_absolute_url()}",
    }
    reply = signer.browser.post(reverse("cases:job", args=[job]), headers=from_the_page)
    assert reply["HX-Redirect"].startswith(reverse("mfa_reauthenticate"))
    assert signing_jobs(world).get().status == "failed"


def test_trying_a_failed_notice_again_is_signing_too(world, cast, settings):
    settings.REQUIRE_SECOND_FACTOR = False
    job = validity.suspend(actor=cast["approver"], verification=world.approved, reason="Cracks")
    Job.objects.filter(pk=job.pk).update(status="failed")
    settings.REQUIRE_SECOND_FACTOR = True
    with pytest.raises(PermissionDenied, match="second factor"):
        jobs.retry(actor=cast["approver"], job=fresh(job))


def test_confirming_gives_the_session_a_new_key(signer):
    signer.let_six_minutes_pass()
    thief = Client()
    thief.cookies["sessionid"] = signer.browser.cookies["sessionid"].value
    signer.browser.post(reverse("mfa_reauthenticate"), {"code": signer.codes[0]})
    assert signer.browser.get(reverse("dashboard:home")).status_code == 200
    assert thief.get(reverse("dashboard:home")).url.startswith(reverse("account_login"))


@pytest.mark.parametrize(("flags", "kept"), [([], True), (["--lost-factor"], False)])
def test_new_password_keeps_the_second_factor_unless_that_is_lost_too(signer, flags, kept):
    call_command("reset_sign_in", signer.user.email, *flags, stdout=StringIO())
    assert Authenticator.objects.filter(user=signer.user).exists() == kept


def test_signer_cannot_remove_their_last_factor(signer):
    assert "Add another" in signer.browser.post(reverse("mfa_deactivate_totp")).text
    assert Authenticator.objects.filter(user=signer.user, type="totp").exists()


@pytest.mark.parametrize("name", ["reset_sign_in", "close_account"])
def test_command_ends_sessions_and_tokens_at_once(signer, name):
    token = signer.make_token("sign")
    call_command(name, signer.user.email, stdout=StringIO())
    assert Client().get(reverse("api:account-me"), **bearer(token)).status_code == 401
    assert signer.browser.get(reverse("dashboard:home")).url.startswith(reverse("account_login"))


def test_removed_members_token_sees_nothing_at_once(world, cast, signer):
    token, mission = signer.make_token("sign"), reverse("api:mission-detail", args=[world.waiting.pk])
    assert Client().get(mission, **bearer(token)).status_code == 200
    services.set_roles(actor=cast["admin"], organisation=cast.unit, member=signer.user, roles=[])
    assert Client().get(mission, **bearer(token)).status_code == 404
