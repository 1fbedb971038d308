"""Work that an organisation owes does not depend on the person who started it."""

import subprocess
from unittest.mock import patch

from django.urls import reverse

from apps.accounts.models import Membership, User
from apps.audit.models import Event
from apps.core.errors import ConflictError
from apps.decisions import services as decisions
from apps.decisions.selectors import current_assessment
from apps.demo import samples
from apps.demo.stories import assessment_of
from apps.missions.services import command
from apps.verifications.services import review, validity
from tests.world import fresh, work


def failed(job):
    fault = ConflictError("The certificate has expired.")
    with (
        patch.object(decisions, "_sign_and_save", side_effect=fault),
        patch.object(decisions, "assess", side_effect=fault),
    ):
        assert work(job).status == "failed"
    return job


def successor(leaver, role):
    held = leaver.memberships.get(role=role)
    person = User.objects.create(email="successor@demo.example", name="Sam Successor")
    Membership.objects.create(user=person, organisation=held.organisation, role=role)
    held.delete()
    return person


def retry(client, job):
    return client.post(reverse("api:job-retry", args=[job.pk]))


def test_another_approver_has_a_notice_signed_and_it_names_who_ordered_it(world, cast, api, pages):
    leaver = cast["approver"]
    job = failed(validity.suspend(actor=leaver, verification=world.approved, reason="Spar cracks"))
    colleague = successor(leaver, "approver")
    assert "Notices whose signing failed" in pages(colleague).get(reverse("dashboard:home")).text
    assert "Try again" in pages(colleague).get(world.approved.get_absolute_url()).text
    assert "Try again" not in pages(cast["reviewer"]).get(world.approved.get_absolute_url()).text
    refused = [
        retry(api(person), job).status_code for person in (cast["reviewer"], world.rival["approver"], leaver)
    ]
    assert refused == [403, 404, 404]

    assert retry(api(colleague), job).status_code == 202
    assert work(job).status == "done"

    notice = world.approved.decision.notices.get()
    with notice.file.open() as file:
        text = subprocess.run(
            ["pdftotext", "-", "-"], input=file.read(), capture_output=True, check=True
        ).stdout
    assert f"on the order of {leaver.name}" in " ".join(text.decode().split())
    assert (notice.signer, b"Successor" in text) == (leaver, False)
    taken = Event.objects.get(chain=world.approved.pk, verb="job.taken_over")
    assert (taken.actor_id, taken.before["requested_by"]) == (colleague.pk, leaver.identity)
    assert "Notices whose signing failed" not in pages(colleague).get(reverse("dashboard:home")).text


def test_reinstatement_by_somebody_who_has_left_is_dropped_and_not_signed(world, cast, api):
    leaver = cast["approver"]
    work(validity.suspend(actor=leaver, verification=world.approved, reason="Spar cracks"))
    job = failed(validity.reinstate(actor=leaver, verification=world.approved, reason="Mended"))

    retry(api(successor(leaver, "approver")), job)

    assert (work(job).status, fresh(world.approved).status) == ("done", "suspended")


def test_another_reviewer_has_a_recommendation_assessed(world, cast, api):
    job = failed(
        review.recommend(actor=cast["reviewer"], verification=world.in_review, **samples.RECOMMENDATION)
    )

    retry(api(successor(cast["reviewer"], "reviewer")), job)

    assert work(job).status == "done"
    assert current_assessment(fresh(world.in_review))


def test_decision_is_never_taken_over_but_signed_afresh(world, cast, api):
    ruling = {"mission": world.waiting, "assessment": assessment_of(world.waiting).pk}
    job = failed(command.authorise(actor=cast["commander"], **ruling))
    colleague = successor(cast["commander"], "commander")

    assert retry(api(colleague), job).status_code == 403
    assert work(command.authorise(actor=colleague, **ruling)).status == "done"
    assert fresh(world.waiting).decision.signer == colleague
