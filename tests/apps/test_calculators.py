import csv
import json
import re
from itertools import count
from pathlib import Path

import pytest
from django.http import QueryDict
from django.urls import reverse

from apps.calculators.catalogue import PAGES
from apps.calculators.forms import CalculatorForm, query_for
from uasrisk.calculators import CALCULATORS
from uasrisk.ranges.examples import example_sortie

ROOT = Path(__file__).parents[2]
PLOTTED = ["critical-area", "igrc", "ballistic", "obstacles"]
WITHOUT_AIRSPACE = {"airspace": "False", "aec": "10"}


def example(kind, changes=None):
    return QueryDict(query_for(PAGES[kind].example)).dict() | (changes or {})


@pytest.fixture
def browser(pages, cast):
    return pages(cast["planner"])


@pytest.fixture
def calculate(browser):
    def with_changes(kind, changes=None, **options):
        return browser.get(reverse("calculators:calculator", args=[kind]), example(kind, changes), **options)

    return with_changes


@pytest.fixture
def client(api, cast):
    return api(cast["planner"])


def test_index_leads_to_every_page_and_an_unknown_one_is_not_found(browser):
    index = browser.get("/calculators/").text

    assert all(f'href="/calculators/{kind}/"' in index for kind in [*PAGES, "tables"])
    assert browser.get("/calculators/geometry/").status_code == 404


@pytest.mark.parametrize("kind", PAGES)
def test_page_opens_on_a_result_that_its_json_and_its_link_repeat(kind, browser, client):
    page = browser.get(reverse("calculators:calculator", args=[kind]))
    result = page.context["result"]

    assert "fictional example" in page.text
    assert result.trace[0].label in page.text
    assert ('<svg role="img" aria-label="' in page.text) == (kind in [*PLOTTED, "buffers"])
    by_api = client.post(reverse("api:calc", args=[kind]), json.loads(page.context["json"]))
    assert by_api.json() == result.model_dump(mode="json")
    assert browser.get(page.context["address"]).context["result"] == result


@pytest.mark.parametrize("kind", PAGES)
def test_every_field_has_a_label_and_one_place(kind):
    form = CalculatorForm(PAGES[kind], QueryDict())
    placed = [field for section in form.sections() for field in section.fields]

    assert sorted(field.name for field in placed) == sorted(form.asked)
    assert not [field.name for field in placed if not field.field.label]


@pytest.mark.parametrize("kind", PAGES)
def test_the_form_takes_every_checked_vector_as_the_engine_does(kind):
    page = PAGES[kind]
    vectors = [v for v in json.loads((ROOT / f"tests/vectors/{kind}.json").read_text()) if "expect" in v]
    assert vectors
    for vector in vectors:
        query = QueryDict(query_for(vector["input"]), mutable=True)
        for name in [name for name in query if name.startswith(page.left_out)]:
            del query[name]
        form = CalculatorForm(page, query)

        assert form.is_valid(), (vector["name"], form.errors)
        assert page.calculator(form.given) == page.calculator(vector["input"]), vector["name"]
        again = CalculatorForm(page, QueryDict(form.short_query()))
        assert again.is_valid()
        assert again.inputs == form.inputs


def test_feet_knots_pounds_and_decimal_commas_become_metric(calculate):
    typed = {"altitude_m": "400", "altitude_m.unit": "ft", "mass_kg": "10", "mass_kg.unit": "lb"}
    typed |= {"horizontal_speed_mps": "36", "horizontal_speed_mps.unit": "kt", "frontal_area_m2": "0,25"}
    page = calculate("ballistic", typed)

    assert json.loads(page.context["json"]) == {
        "altitude_m": 121.92,
        "mass_kg": 4.5359237,
        "horizontal_speed_mps": 18.52,
        "frontal_area_m2": 0.25,
    }
    assert "altitude_m=400&altitude_m.unit=ft" in page.context["address"]


def test_a_converted_speed_on_the_edge_of_a_column_stays_in_it(calculate):
    aircraft = {"aircraft.dimension_m": "1", "aircraft.max_speed_mps.unit": "kmh"}

    # Annex F Table 2, under 50 people per km²: 3 up to 25 m/s, which is 90 km/h, and 4 beyond.
    assert calculate("sora", aircraft | {"aircraft.max_speed_mps": "90"}).context["result"].igrc == 3
    assert calculate("sora", aircraft | {"aircraft.max_speed_mps": "90,01"}).context["result"].igrc == 4


@pytest.mark.parametrize(
    ("kind", "field", "typed", "more", "message"),
    [
        ("ballistic", "mass_kg", "", {}, "This field is required."),
        ("ballistic", "mass_kg", "nan", {}, "Enter a number."),
        ("ballistic", "mass_kg", "<b>", {}, "Enter a number."),
        ("ballistic", "mass_kg", "1,200", {}, "can be read in two ways"),
        ("ballistic", "mass_kg", "1" * 41, {}, "at most 40 characters"),
        ("ballistic", "altitude_m", "31", {"altitude_m.unit": "km"}, "must be at most 30\u00a0000 m."),
        ("ballistic", "altitude_m", "1e308", {"altitude_m.unit": "km"}, "Enter a number."),
        (
            "ballistic",
            "altitude_m",
            "30",
            {"altitude_m.unit": "lb"},
            "Use one of these units: m, ft, km, NM.",
        ),
        ("ballistic", "uncertainty.samples", "100,5", {}, "Enter a whole number."),
        ("ballistic", "uncertainty.samples", "inf", {}, "Enter a number."),
        ("sora", "vlos", "no", {}, "Select a valid choice"),
        ("sora", "airspace.urban", "", {}, "This field is required."),
        ("sora", "adjacent.mitigations.m1a", "low", {}, "when “Containment method” is “Annex F 5.3”."),
        ("critical-area", "min_altitude_m", "", {"scenario": "ballistic"}, "for a ballistic descent"),
        ("obstacles", "simulation.crashes", "200000", {"length_m": "2000"}, "This scene allows at most"),
    ],
)
def test_bad_input_is_named_beside_its_field_and_kept(kind, field, typed, more, message, calculate):
    page = calculate(kind, {field: typed} | more)
    form = page.context["form"]

    assert page.status_code == 400
    assert "result" not in page.context
    assert message in form.errors[field][0]
    assert form[field].value() == typed
    assert "<b>" not in page.text


def test_a_mistyped_or_repeated_name_in_the_address_gives_no_result(calculate):
    assert "The address holds “over_asembly”" in calculate("sora", {"over_asembly": "True"}).text
    assert "more than once" in calculate("sora", {"density_per_km2": ["4000", "4"]}).text


def test_a_group_counts_only_while_it_is_switched_on(calculate):
    assert calculate("obstacles", {"simulation": "True"}).context["result"].simulation.crashes == 10_000
    assert calculate("range-risk").context["inputs"].parachute
    assert calculate("range-risk", {"parachute": "False"}).context["inputs"].parachute is None


def test_an_override_in_use_is_never_folded_out_of_sight(calculate):
    def unfolded(changes):
        sections = calculate("critical-area", changes).context["form"].sections()
        return [section.title for section in sections if section.folded and section.in_use]

    assert unfolded({}) == []
    assert unfolded({"friction": "0.5"}) == unfolded({"friction": "x"}) == ["Slide and obstacles"]


def test_the_three_parameter_sets_stand_side_by_side(calculate):
    columns = calculate("critical-area", {"model": "casex"}).context["sets"]

    assert [(column.result.model, column.chosen) for column in columns] == [
        ("jarus", False),
        ("easa", False),
        ("casex", True),
    ]


@pytest.mark.parametrize(
    ("changes", "step"),
    [
        ({"aircraft.dimension_m": "41"}, 2),
        ({"aircraft.dimension_m": "30", "density_per_km2": "4000", "mitigations.m1a": ""}, 3),
        ({"aircraft.dimension_m": "7", "adjacent.assembly_size": "500000", "density_per_km2": "1"}, 8),
    ],
)
def test_an_operation_outside_sora_is_told_the_step(changes, step, calculate):
    page = calculate("sora", WITHOUT_AIRSPACE | changes).text

    assert f"Outside SORA at step {step}" in page
    assert "What you must show" not in page


def test_another_route_is_named_only_if_it_ends_better(calculate):
    assert "serves this operation better" not in calculate("sora").text
    # A slow, light 9 m wing is in the 20 m column, but its critical area earns a smaller one.
    glider = {"aircraft.dimension_m": "9", "aircraft.max_speed_mps": "15"}
    assert "serves this operation better" in calculate("sora", glider).text
    # The area earns a column, but no containment table covers this speed.
    assert "serves this operation better" not in calculate("sora", {"aircraft.max_speed_mps": "250"}).text


def test_the_range_verdict_follows_the_worked_example_of_arsp_02(calculate):
    # A1.5: 50 people give 7.9 × 10⁻⁷ and 500 give 7.9 × 10⁻⁶, against a limit of 10⁻⁶.
    assert "The flight is within the limits" in calculate("range-risk").text
    assert "The flight is not within the limits" in calculate("range-risk", {"people": "500"}).text


@pytest.mark.parametrize(
    ("kind", "changes"),
    [
        ("igrc", {"density_per_km2": "0", "critical_area_m2": "0.01", "aircraft": "False"}),
        ("igrc", {"density_per_km2": "1e7", "critical_area_m2": "1e8"}),
        ("ballistic", {"horizontal_speed_mps": "0", "uncertainty.mass_sd_kg": "2"}),
        ("ballistic", {"horizontal_speed_mps": "0", "model": "closed_form"}),
        ("obstacles", {"obstacles_per_km2": "0", "simulation": "True"}),
        ("critical-area", {"aircraft.type": "lighter_than_air"}),
        ("critical-area", {"aircraft.type": "multirotor", "model": "easa", "min_altitude_m": "200"}),
        ("critical-area", {"impact_speed_mps": "0", "fuel.type": "diesel", "fuel.mass_kg": "9"}),
    ],
)
def test_plots_are_drawn_at_the_edges_of_the_inputs(kind, changes, calculate):
    assert calculate(kind, changes).context["chart"].svg.rstrip().endswith("</svg>")


def test_a_change_in_the_form_is_answered_with_the_result_and_the_errors_alone(calculate):
    page = calculate("buffers", {"speed_mps": "-1"}, headers={"HX-Request": "true"}).text

    assert "<form" not in page
    assert 'id="id_speed_mps_error" hx-swap-oob="true"><p>This must be at least 0 m/s.' in page


def test_the_api_gives_the_numbers_behind_each_plot(client):
    replies = {
        kind: client.post(reverse("api:calc-plot", args=[kind]), PAGES[kind].example) for kind in PLOTTED
    }

    assert {reply.status_code for reply in replies.values()} == {200}
    assert replies["igrc"].json()["point"] == [55, 40]
    assert replies["ballistic"].json()["altitude_m"][0] == pytest.approx(120)
    assert client.post(reverse("api:calc-plot", args=["igrc"]), {}).status_code == 400
    assert client.post(reverse("api:calc-plot", args=["sora"]), {}).status_code == 404


def test_tables_are_the_same_in_the_page_the_file_and_the_api(browser, client):
    file = browser.get(reverse("calculators:table-csv", args=["2"])).getvalue()
    record = client.get(reverse("api:annex-f-table", args=["2"])).json()

    assert list(csv.reader(file.decode("utf-8-sig").splitlines()))[1] == ["Controlled", *"11233"]
    assert record["rows"][0] == ["Controlled", 1, 1, 2, 3, 3]
    assert record in client.get(reverse("api:annex-f-tables")).json()
    assert client.get(reverse("api:annex-f-table-csv", args=["2"])).getvalue() == file
    assert record["title"] in browser.get(reverse("calculators:tables")).text
    assert browser.get(reverse("calculators:table-csv", args=["99"])).status_code == 404


def sortie_along(route):
    return example_sortie() | {"flight": {"type": "LineString", "coordinates": route}}


def winding_sortie(positions):
    return sortie_along([[5.06, 52.04 + index * 1e-6] for index in range(positions)])


@pytest.mark.parametrize(
    ("kind", "data", "message"),
    [
        ("obstacles", [PAGES["obstacles"].example | {"simulation": {}}] * 1000, "10 simulations"),
        ("ballistic", [PAGES["ballistic"].example | {"uncertainty": {}}] * 11, "10 simulations"),
        ("danger-area", [example_sortie()] * 1000, "or danger areas, not 1,000"),
        ("danger-area", winding_sortie(996), "at most 1,000 map positions, not 1,001"),
        ("danger-area", [winding_sortie(500)] * 2, "at most 1,000 map positions, not 1,010"),
        # 91 legs of one degree of latitude, which is 111 km.
        ("danger-area", sortie_along([[5, 52], [5, 53]] * 46), "at most 10,000 km long"),
    ],
    ids=["simulations", "samples", "danger areas", "positions", "positions in all", "length"],
)
def test_too_much_work_is_refused_before_any_is_done(kind, data, message, client, monkeypatch):
    monkeypatch.setattr("uasrisk.calculators.Calculator.run", lambda *_, **__: pytest.fail("It ran"))
    reply = client.post(reverse("api:calc", args=[kind]), data)

    assert reply.status_code == 400
    assert message in reply.json()["non_field_errors"][0]


def test_work_up_to_the_limits_is_done(client):
    url = reverse("api:calc", args=["danger-area"])

    assert len(client.post(url, [example_sortie()] * 10).json()) == 10
    assert client.post(url, winding_sortie(995)).status_code == 200


@pytest.mark.parametrize(
    "route", [[[5, 52], ["5", 52]], [[5, 52], 7], [[5, 52], [5]], [[5, 52], [5, 10**400]], [[]]]
)
def test_a_broken_shape_is_still_refused_by_its_field(route, client):
    reply = client.post(reverse("api:calc", args=["danger-area"]), sortie_along(route))

    assert (reply.status_code, list(reply.json())) == (400, ["flight.coordinates"])


def test_a_list_is_stopped_when_its_time_is_up_but_not_in_the_library(client, monkeypatch):
    monkeypatch.setattr("uasrisk.calculators.thread_time", count().__next__)
    data = [PAGES["igrc"].example] * 5
    reply = client.post(reverse("api:calc", args=["igrc"]), data)

    assert reply.status_code == 400
    assert "at most 3 seconds to work out, which was enough for 3 of these 5" in reply.text
    assert len(CALCULATORS["igrc"].run(data)) == 5


def test_the_manual_has_an_example_that_runs_for_each_calculator():
    manual = (ROOT / "docs/guides/calculators.md").read_text(encoding="utf-8")
    examples = dict(re.findall(r"skycase calc ([\w-]+) - <<'END'\n(.*?)\nEND", manual, re.DOTALL))

    assert {*PAGES, "danger-area", "geometry", "population"} <= examples.keys()
    for kind, text in examples.items():
        calculator = CALCULATORS[kind]
        inputs = calculator.inputs.parse(json.loads(text))
        assert calculator.reads_files or calculator.function(inputs).trace
