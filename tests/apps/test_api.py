from io import StringIO

import pytest
from django.core.management import call_command
from django.urls import reverse

DIS = {"mtom_kg": 2, "propulsion": "electric", "scores": {}}


def test_schema_is_valid_and_has_no_warning(db):
    schema = StringIO()
    call_command("spectacular", "--validate", "--fail-on-warn", stdout=schema)
    assert "/api/v1/missions/{id}/authorise/" in schema.getvalue()


def test_reference_page_loads_nothing_from_another_host(client, db):
    assert "//" not in client.get(reverse("api:docs")).text.replace("http://www.w3.org", "")


def test_models_and_migrations_agree(db):
    output = StringIO()
    call_command("makemigrations", "--check", "--dry-run", stdout=output)
    assert "No changes" in output.getvalue()


def test_lists_are_filtered_and_paged(cast, api):
    reply = (
        api(cast["reviewer"])
        .get(reverse("api:verification-list"), {"status": "in_review", "page_size": 1})
        .json()
    )
    assert (reply["count"], len(reply["results"]), reply["results"][0]["status"]) == (2, 1, "in_review")
    assert "page=2" in reply["next"]


def test_calculator_takes_one_object_or_a_list_and_names_what_it_refuses(cast, api):
    client, url = api(cast["planner"]), reverse("api:calc", args=["dis"])
    assert client.post(url, DIS).json()["p_cat"] == 0.1
    refusal = client.post(url, [DIS, DIS | {"mtom_kg": -1}])
    assert (refusal.status_code, list(refusal.json())) == (400, ["1.mtom_kg"])


@pytest.mark.parametrize("body", [b"{", b"[" * 5000, b'{"mtom_kg": NaN}', b"\xff\xfe\xfd", b"7"])
def test_malformed_body_is_a_400(cast, api, body):
    for url in (reverse("api:calc", args=["dis"]), reverse("api:token-list")):
        assert api(cast["planner"]).post(url, body, content_type="application/json").status_code == 400


def test_calculator_never_reads_a_path_on_the_server(cast, api, tmp_path):
    (tmp_path / "area.geojson").write_text('{"type": "LineString", "coordinates": [[0, 0], [0, 1]]}')
    reply = api(cast["planner"]).post(
        reverse("api:calc", args=["geometry"]), {"file": str(tmp_path / "area.geojson")}
    )
    assert reply.status_code in (400, 404, 415)
