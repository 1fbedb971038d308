"""Today's code, and engines yet to come, on the files of the first release."""

import copy
from functools import reduce
from operator import getitem

import pytest
from click.testing import CliRunner

from apps.bundles.offline import BundleError, recompute
from apps.bundles.offline.releases import EARLIER_ENGINES
from config.cli.verify import verify
from tests.bundles import members, zipped
from tests.released.frozen import BUNDLES, assessment, files
from uasrisk import __version__, differences
from uasrisk.calculators import CALCULATORS, Calculator
from uasrisk.inputs import InputError


@pytest.fixture
def verified(tmp_path, monkeypatch):
    monkeypatch.setattr("logging.disable", lambda: None)  # The command's, which would outlast this test.
    (trust := tmp_path / "trust.pem").write_bytes(files()["trust.pem"])

    def run(content):
        (file := tmp_path / "file").write_bytes(content)
        return CliRunner().invoke(verify, [str(file), "--trust", str(trust)])

    return run


@pytest.fixture
def later_engine(monkeypatch):
    """One that gives the design's signed result, but for what `change` does to it."""

    def install(change):
        result = assessment("design")["results"]["musra-design"]
        monkeypatch.setattr(Calculator, "__call__", lambda self, data: change(result) or result)

    return install


def put(result, path, value):
    *parents, last = path
    reduce(getitem, parents, result)[last] = value


@pytest.mark.parametrize("name", BUNDLES)
def test_bundle_and_its_decision_are_valid(verified, name):
    content = files()[f"{name}.zip"]
    run = verified(content)
    assert run.exit_code == 0, run.output
    assert f"made by 0.1.0, and recomputed by {__version__}" in run.stdout
    assert verified(members(content)["decision.pdf"]).exit_code == 0


@pytest.mark.parametrize("name", BUNDLES)
def test_old_inputs_are_still_accepted_and_old_fields_still_given(name):
    signed = assessment(name)
    assert list(signed["inputs"]) == BUNDLES[name]
    for kind, inputs in signed["inputs"].items():
        assert CALCULATORS[kind](inputs).keys() >= signed["results"][kind].keys()


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("notice-1.pdf", "suspended"),
        ("notice-2.pdf", "reinstated"),
        ("notice-3.pdf", "revoked"),
        ("checkpoint.zip", "audit chains"),
    ],
)
def test_notices_and_checkpoint_are_valid(verified, name, said):
    run = verified(files()[name])
    assert (run.exit_code, said in run.stdout) == (0, True)


def test_old_bundle_that_was_changed_is_refused(verified):
    held = members(files()["design.zip"])
    held["assessment.json"] = held["assessment.json"].replace(b'"cs": ', b'"cs": 1', 1)
    run = verified(zipped(held.items()))
    assert (run.exit_code, run.stderr) == (1, "REFUSED: assessment.json was changed after signing.\n")


def test_added_field_and_new_wording_are_mentioned_briefly(verified, later_engine):
    later_engine(lambda result: result.update(notes=["Reworded."], ceiling_m=3000))
    run = verified(files()["design.zip"])
    assert "Recomputed:  musra-design" in run.stdout
    assert "Wording:     musra-design: now reworded or added to in notes, ceiling_m\n" in run.stdout
    assert "WORSE" not in run.stdout


def test_what_is_worse_comes_first_and_is_not_called_recomputed(verified, later_engine):
    later_engine(lambda result: result.update(dis=10.0, cs=6.0, notes=["Reworded."]))
    run = verified(files()["design.zip"])
    labels = [line.split(":")[0] for line in run.stdout.splitlines()]
    assert run.exit_code == 0
    assert labels[labels.index("Engine") :][1:6] == [
        *("NOT confirmed", "WORSE now", "Better now", "Differs now", "Wording"),
    ]
    assert "musra-design: The Design and Integrity Score would now be 10, and was signed as" in run.stdout
    assert "Recomputed" not in labels


def test_inputs_that_a_later_engine_refuses_count_as_worse(verified, later_engine):
    def refuse(result):
        raise InputError("aircraft.mtom_kg", "Too heavy")

    later_engine(refuse)
    run, signed = verified(files()["design.zip"]), assessment("design")
    said = "The result can no longer be worked out, because its inputs are now refused (aircraft.mtom_kg: Too heavy)."
    assert (run.exit_code, f"WORSE now:   musra-design: {said}" in run.stdout) == (0, True)
    assert differences.worse_now("musra-design", signed["inputs"]["musra-design"], {}) == [said]


@pytest.mark.parametrize(
    ("name", "path", "value"),
    [
        ("design", ("musra-design", "dis"), 99.0),
        ("design", ("musra-design", "cs"), 6.0),
        ("design", ("musra-design", "envelope", "p_cat"), 1e-9),
        ("design", ("musra-design", "unanswered"), ["4.7"]),
        ("component", ("musra-component", "answers", "A.3.2", "speed_mps"), 1.0),
        ("mission", ("musra-mission", "rdis"), 1.5),
        ("mission", ("musra-mission", "dis"), 99.0),
        ("mission", ("musra-mission", "requirements", 0, "met"), False),
        ("mission", ("sora-mission", "compliance", 0, "met"), False),
        ("clearance", ("danger-area", "areas", 0, "fits"), False),
        ("clearance", ("range-risk", "individual_risk"), 1e-12),
        ("clearance", ("range-risk", "groups", 0, "max_people"), 0),
    ],
)
def test_naming_the_old_engine_does_not_excuse_a_result_at_odds_with_itself(name, path, value):
    signed = assessment(name)
    put(signed["results"], path, value)
    with pytest.raises(BundleError, match=f"{path[0]} is not one that its engine gave"):
        recompute.recompute(signed)


def test_naming_the_old_engine_does_not_excuse_what_it_never_embedded():
    signed = assessment("design")
    with pytest.raises(BundleError, match="inputs or its result are missing"):
        recompute.recompute(signed | {"inputs": {}})
    signed["inputs"]["dis"], signed["results"]["dis"] = {}, {"dis": 100}
    with pytest.raises(BundleError, match="dis does not recompute"):
        recompute.recompute(signed)


def test_this_engine_is_no_earlier_one():
    assert __version__ not in EARLIER_ENGINES
    assert set(EARLIER_ENGINES["0.1.0"]) <= set(differences.KINDS)


@pytest.mark.parametrize(
    ("name", "path", "value", "said"),
    [
        ("design", ("musra-design", "dis"), 1.0, "The Design and Integrity Score would now be 1,"),
        ("design", ("musra-design", "bars_to_approval"), ["No."], "It could not now be approved. No."),
        ("design", ("musra-design", "verified_for_bvlos"), False, "would now be no, and was signed as yes."),
        (
            "design",
            ("musra-design", "aircraft", "reduced_impact_speed_mps"),
            None,
            "none, and was signed as 4.5",
        ),
        ("design", ("musra-design", "envelope", "max_density_per_km2"), 1.0, "now be 1 people per km²"),
        ("component", ("musra-component", "trace", -1, "value"), 12.0, "12 m/s, and was signed as 3.5 m/s."),
        ("component", ("musra-component", "trace", -1, "value"), "not reduced", "would now be none"),
        (
            "mission",
            ("musra-mission", "verdict"),
            "not_acceptable",
            "now be not acceptable, and was signed as",
        ),
        ("mission", ("musra-mission", "rcs"), 6.0, "The required Containment Score would now be 6,"),
        ("mission", ("musra-mission", "p_mac_uas"), 1e-3, "rate of collision"),
        ("mission", ("musra-mission", "requirements", 1, "met"), False, "not now be met: Containment Score."),
        ("mission", ("sora-mission", "verdict"), "out_of_scope", "The verdict would now be out of scope"),
        ("mission", ("sora-mission", "sora", "sail"), None, "Integrity Level would now be none"),
        (
            "mission",
            ("sora-mission", "sora", "containment"),
            "high",
            "containment required would now be high",
        ),
        (
            "mission",
            ("sora-mission", "sora", "containment_limits"),
            {"density_per_km2": 5},
            "adjacent density",
        ),
        ("mission", ("sora-mission", "compliance", 0, "met"), False, "compliance list would not now be met"),
        (
            "clearance",
            ("danger-area", "verdict"),
            "does_not_fit",
            "now be does not fit, and was signed as fits",
        ),
        ("clearance", ("danger-area", "max_wind_mps"), None, "strongest wind that fits would now be none"),
        ("clearance", ("danger-area", "areas", 0, "radius_m"), 9000.0, "would now be 9,000 m"),
        (
            "clearance",
            ("range-risk", "permitted"),
            False,
            "now be not permitted, and was signed as permitted",
        ),
        ("clearance", ("range-risk", "p_hit"), 0.5, "somebody is hit would now be 0.5 per flight"),
    ],
)
def test_each_kind_of_result_can_be_worse_and_is_not_so_the_other_way_round(name, path, value, said):
    kind, signed = path[0], assessment(name)["results"]
    put(now := copy.deepcopy(signed), path, value)
    [sentence] = differences.worse(kind, signed[kind], now[kind])
    assert said in sentence
    assert differences.worse(kind, signed[kind], signed[kind]) == []
    if path[-1] != "containment_limits":  # That change also lifts the limit on assemblies.
        assert differences.worse(kind, now[kind], signed[kind]) == []


def test_last_digits_are_no_difference_and_a_small_one_is_shown_in_full():
    signed = assessment("design")["results"]["musra-design"] | {"dis": 50.00002}
    assert differences.worse("musra-design", signed, signed | {"dis": 50.00002 - 1e-11}) == []
    assert differences.worse("musra-design", signed, signed | {"dis": 50.00001}) == [
        "The Design and Integrity Score would now be 50.00001, and was signed as 50.00002."
    ]
    with pytest.raises(InputError, match="No decision embeds"):
        differences.worse("igrc", {}, {})


@pytest.mark.parametrize(
    ("kind", "good", "poor"),
    [
        (
            "parachute",
            {"A.3.2": {"fitted": True, "speed_mps": 3.5}},
            {"A.3.2": {"fitted": True, "speed_mps": 12.0}},
        ),
        (
            "termination",
            {"C.2": {"reliability": "under_1e-3"}, "C.3": {"used": False}},
            {"C.3": {"used": False}},
        ),
    ],
)
def test_components_figure_is_found_in_todays_result(kind, good, poor):
    signed, now = (CALCULATORS["musra-component"]({"kind": kind, "answers": each}) for each in (good, poor))
    assert any("would now be" in sentence for sentence in differences.worse("musra-component", signed, now))
