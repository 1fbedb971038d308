"""Another installation, which still runs the first release, sends its bundle and its notices."""

from itertools import permutations

import pytest
from django.core.exceptions import ValidationError
from django.db import transaction

from apps.bundles.models import ImportedNotice
from apps.bundles.original import Original
from apps.bundles.proposal import Proposal
from apps.bundles.services import imports, notices, recognition, trust
from apps.core.errors import ConflictError
from apps.demo.cast import cast_of
from apps.demo.stories import Stories
from apps.verifications.data_sheet import DataSheet
from apps.verifications.services import approval, validity
from tests.bundles import members, upload
from tests.released.frozen import assessment, files, on_that_day
from tests.world import fresh, work
from uasrisk.calculators import CALCULATORS, Calculator


@pytest.fixture
def host(db):
    with on_that_day():
        host = cast_of("XB", "F")
        trust.add(**as_approver(host), name="Arcadia", file=upload(files()["authority.pem"]))
        yield host


def as_approver(host):
    return {"actor": host["approver"], "organisation": host.authority}


def take(host, name="design.zip"):
    return imports.import_bundle(**as_approver(host), file=upload(files()[name]))


def recognised(host, imported):
    proposal = Proposal.of(imported)
    ruling = {"policy": proposal.policy.pk, "valid_until": proposal.latest_expiry}
    assert work(recognition.recognise(actor=host["approver"], imported=imported, **ruling)).error == ""
    return fresh(imported).verification


@pytest.mark.parametrize("name", ["design", "component"])
def test_old_bundle_is_recognised_with_todays_result(host, name):
    case = recognised(host, take(host, f"{name}.zip"))
    [(kind, inputs)] = case.decision.assessment.inputs.items()
    assert case.is_valid
    assert inputs["answers"] == assessment(name)["inputs"][kind]["answers"]
    assert case.decision.assessment.results[kind] == CALCULATORS[kind](inputs)


def test_approver_sees_and_signs_todays_result_where_it_is_worse(host, monkeypatch, pages, api):
    today = Calculator.__call__
    monkeypatch.setattr(Calculator, "__call__", lambda self, data: today(self, data) | {"dis": 12.5})
    imported = take(host)
    page = pages(host["approver"]).get(imported.get_absolute_url()).text
    proposal = api(host["approver"]).get(f"/api/v1/imports/{imported.pk}/proposal/").json()

    assert proposal["worse"][0].startswith("The Design and Integrity Score would now be 12.5,")
    assert "This is worse than the signed result" in page
    assert proposal["worse"][0] in page
    assert DataSheet.of(recognised(host, imported)).dis == 12.5


def test_old_design_has_no_limits_to_carry_over(host):
    assert DataSheet.of(recognised(host, take(host))).limits.ceiling_m is None


def notify(host, place):
    return notices.import_notice(**as_approver(host), file=upload(files()[f"notice-{place}.pdf"]))


def test_notices_suspend_the_recognition_and_only_its_approver_reinstates_it(host, pages, api):
    imported = take(host)
    case = recognised(host, imported)
    approval.release(actor=host["approver"], verification=case, units=[host.unit])
    mission = Stories(host, work).mission(case, "authorised")
    reinstating = {"actor": host["approver"], "verification": case, "reason": "Mended"}

    sent = {"organisation": host.authority.pk, "file": upload(files()["notice-1.pdf"])}
    page = pages(host["approver"]).post("/imports/notices/new/", sent, follow=True).text
    assert (fresh(case).status, fresh(mission).status) == ("suspended", "invalidated")
    assert "decision MAA/2026/KES-DV-0002, is suspended." in page
    assert "Fictional: suspend." in page
    work(case.jobs().get(kind="verifications.notice"))
    assert "Fictional: suspend" not in case.decision.notices.get().reason
    assert "Fictional: suspend" not in pages(host["planner"]).get(mission.get_absolute_url()).text
    with pytest.raises(ConflictError, match="is suspended"):
        validity.reinstate(**reinstating)

    sent["file"] = upload(files()["notice-2.pdf"])
    reply = api(host["approver"]).post("/api/v1/imported-notices/", sent, format="multipart")
    assert (reply.status_code, reply.json()["number"]) == (201, "MAA/2026/KES-DV-0002/N2")
    assert fresh(case).status == "suspended"
    work(validity.reinstate(**reinstating))
    assert (fresh(case).status, fresh(mission).status) == ("approved", "invalidated")

    notify(host, 1)
    assert (fresh(case).status, ImportedNotice.objects.count()) == ("approved", 2)
    notify(host, 3)
    assert fresh(case).status == "suspended"
    with pytest.raises(ConflictError, match="is revoked"):
        validity.reinstate(**reinstating)


def test_highest_notice_counts_in_whatever_order_they_come(host):
    imported, said = take(host), {1: "suspended", 2: "in_force", 3: "revoked"}
    case = recognised(host, imported)
    for order in permutations(said):
        with transaction.atomic():
            known = []
            for count, place in enumerate(order, start=1):
                notify(host, place)
                known.append(said[max(order[:count])])
                assert Original(imported).status == known[-1]
                assert fresh(case).status == ("approved" if set(known) == {"in_force"} else "suspended")
            transaction.set_rollback(True)


def test_notice_stops_a_recognition_that_waits_and_a_bundle_that_is_stale(host):
    proposal = Proposal.of(imported := take(host))
    ruling = {"policy": proposal.policy.pk, "valid_until": proposal.latest_expiry}
    job = recognition.recognise(actor=host["approver"], imported=imported, **ruling)
    notify(host, 3)
    assert work(job).error == "The original verification is revoked."
    with pytest.raises(ValidationError, match="original verification is revoked"):
        take(host)


def test_what_is_no_notice_on_an_imported_decision_is_refused(host):
    with pytest.raises(ValidationError, match="has not imported decision MAA/2026/KES-DV-0002"):
        notify(host, 1)
    take(host)
    genuine = files()["notice-1.pdf"]
    for content, message in [
        (members(files()["design.zip"])["decision.pdf"], "itself, and not a notice"),
        (members(files()["mission.zip"])["decision.pdf"], "not one that you trust"),
        (genuine.replace(b"/Creator", b"/Kreator", 1).replace(b"%PDF-1.7", b"%PDF-1.6"), "changed after"),
        (genuine + b"\n% more", "added to the file"),
        (files()["design.zip"][:2000], "not a signed PDF"),
        (b"", "not a signed PDF"),
        (bytes(notices.MAX_BYTES + 1), "5 MB at most"),
    ]:
        with pytest.raises(ValidationError, match=message):
            notices.import_notice(**as_approver(host), file=upload(content))
    assert not ImportedNotice.objects.exists()
