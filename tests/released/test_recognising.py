"""Another installation, which still runs the first release, sends its bundle and its notices."""

import pytest

from apps.bundles.proposal import Proposal
from apps.bundles.services import imports, recognition, trust
from apps.demo.cast import cast_of
from apps.verifications.data_sheet import DataSheet
from tests.bundles import upload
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
