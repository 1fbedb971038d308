"""What a new installation lacks, and that no case goes where nobody could take it."""

import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse

from apps.accounts import letterhead, services, staffing
from apps.accounts.models import Membership, User
from apps.crossborder.services import unit
from apps.dashboard.first_steps import steps_for
from apps.verifications.services import requests
from tests.world import fresh


def person(name, organisation, *roles):
    user = User.objects.create(name=name, email=f"{name.lower()}@first.example")
    for role in roles:
        Membership.objects.create(user=user, organisation=organisation, role=role)
    return user


def add(cast, kind, code="NEW"):
    return services.create_organisation(
        actor=cast.administrator, name=f"Office {code}", code=code, kind=kind, nation="PT"
    )


@pytest.fixture
def office(cast):
    return add(cast, "nmaa")


def missing(user, organisation):
    return [step.missing for step in steps_for(user) if step.organisation == organisation]


def test_admins_list_shrinks_with_each_step_and_then_goes(cast, office, pages):
    admin = person("Ana", office, "admin")
    details = ["No postal address", "No legal basis"]
    overseer = ["No competent authority for Portugal"]
    assert missing(admin, office) == ["No reviewer", "No approver", *details, *overseer]
    browser = pages(admin)
    assert "administrator can mend this" in browser.get("/").text
    assert {browser.get(step.url).status_code for step in steps_for(admin) if step.url} == {200}

    services.set_roles(
        actor=admin, organisation=office, member=admin, roles=["admin", "reviewer", "approver"]
    )
    letterhead.set_details(actor=admin, organisation=office, address="Lisbon", legal_basis="Decree 1")
    another = "No approver who is a different person from its reviewer"
    assert missing(admin, office) == [another, "No post for Ana", *overseer]

    signer = person("Rita", office, "approver")
    for member in (admin, signer):
        letterhead.set_post(actor=admin, organisation=office, member=member, post="Director")
    assert "Still to set up" in browser.get("/").text
    add(cast, "competent_authority", "CA")
    assert "Still to set up" not in browser.get("/").text


@pytest.mark.parametrize(
    ("kind", "keys"),
    [
        ("manufacturer", ["applicant", "address"]),
        ("opu", ["planner", "commander", "address", "legal_basis", "competent_authority"]),
        ("competent_authority", ["policy_officer", "auditor"]),
    ],
)
def test_each_kind_of_organisation_has_its_own_needs(cast, api, kind, keys):
    admin = person("Ana", add(cast, kind), "admin")
    assert [step["key"] for step in api(admin).get(reverse("api:work-first-steps")).json()["results"]] == keys


def test_administrator_sees_what_is_missing_and_no_member(cast, office, pages, api):
    boss = cast.administrator
    assert (missing(boss, office), missing(boss, None)) == (
        ["No admin"],
        ["No competent authority for Portugal"],
    )
    assert api(boss).get(reverse("api:work-first-steps")).json()["results"][0]["organisation"] is None
    admin = person("Zebedee", office, "admin", "approver")
    services.invite(actor=admin, organisation=office, email="invited@first.example", roles=["reviewer"])

    home = pages(boss).get("/").text

    assert missing(boss, office) == [
        "No reviewer",
        "No postal address",
        "No legal basis",
        "A signer has no post",
    ]
    assert ("Zebedee" in home, "invited@" in home) == (False, False)
    assert "invited@first.example is invited" in pages(admin).get("/").text
    assert steps_for(cast["reviewer"]) == []


def test_administrator_can_replace_an_only_admin_whose_account_is_closed(cast, office):
    services.close_account(user=person("Ana", office, "admin"))
    assert missing(cast.administrator, office) == ["No admin"]
    _, secret = services.invite(
        actor=cast.administrator, organisation=office, email=cast["auditor"].email, roles=["admin"]
    )
    services.accept_invitation(secret=secret, user=cast["auditor"])
    assert office.memberships.filter(user=cast["auditor"], role="admin").exists()


def test_verification_waits_until_the_authority_has_two_people_to_take_it(world, cast, office, api, pages):
    def refusal():
        url = reverse("api:verification-submit", args=[world.draft.pk])
        reply = api(cast["applicant"]).post(url, {"authority": office.pk})
        assert (reply.status_code, fresh(world.draft).status) == (400, "draft")
        return reply.json()["authority"][0]

    assert "Office NEW cannot take this yet: it has no reviewer and no approver." in refusal()
    assert (
        "Office NEW (cannot take cases yet)" in pages(cast["applicant"]).get(world.draft.url("submit")).text
    )
    Membership.objects.create(user=cast["applicant"], organisation=office, role="reviewer")
    assert "apart from people who also work for Kestrel" in refusal()
    cast["applicant"].memberships.filter(organisation=office).delete()

    def page():
        return pages(cast["applicant"]).post(world.draft.url("submit"), {"authority": office.pk}).text

    person("Zebedee", office, "reviewer", "approver")
    services.close_account(user=person("Closed", office, "approver"))
    assert "no approver who is a different person" in page()
    assert "Zebedee" not in page()
    staffing.require_staffed(office, applicant=cast.manufacturer)  # A program may send it already.
    person("Rita", office, "approver")
    assert "cannot take" not in page()


@pytest.mark.parametrize(("field", "kind"), [("authority", "nmaa"), ("manufacturer", "manufacturer")])
def test_request_names_the_party_that_has_nobody(cast, field, kind):
    parties = {"manufacturer": cast.manufacturer, "authority": cast.authority, field: add(cast, kind)}
    with pytest.raises(ValidationError, match="cannot take this yet") as refusal:
        requests.ask(actor=cast["planner"], unit=cast.unit, aircraft="Any", need="Patrols", **parties)
    assert list(refusal.value.message_dict) == [field]


def test_host_is_checked_when_a_mission_is_prepared_and_again_when_it_is_sent(world, cast, office):
    planner = cast["planner"]
    with pytest.raises(ValidationError, match="no reviewer and no approver"):
        unit.prepare(actor=planner, mission=world.planned, authority=office)
    reviewer = person("Rui", office, "reviewer")
    person("Rita", office, "approver")
    referral = unit.prepare(actor=planner, mission=world.planned, authority=office)

    services.close_account(user=reviewer)

    with pytest.raises(ValidationError, match="has no reviewer"):
        unit.send(actor=planner, referral=referral)
