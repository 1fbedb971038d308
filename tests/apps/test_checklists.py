import hashlib

import pytest
from django.core.exceptions import ValidationError
from django.core.files.base import ContentFile
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from apps.checklists import selectors, services
from apps.core.errors import ConflictError, StaleEditError
from apps.core.forms import NumberField
from apps.evidence.services import upload
from apps.verifications.services import application

KEY = ("diac", "6.1")


def save(browser, case, **fields):
    return browser.post(
        case.url("answer", *KEY), {f"diac-6_1-{name}": value for name, value in fields.items()}
    )


def stored(case):
    return selectors.entry(case, *KEY).answer.values


def test_second_editor_is_shown_the_first_ones_answer_and_can_replace_it(world, cast, pages):
    browser, case = pages(cast["applicant"]), world.draft
    assert save(browser, case, limits="0.4", version=1).status_code == 200

    second = save(browser, case, limits="0.9", version=1)

    assert second.status_code == 409
    assert "0.4 of 1" in second.text
    assert stored(case) == {"limits": 0.4}
    browser.post(
        case.url("answer", *KEY), {"diac-6_1-limits": "0.9", "diac-6_1-version": 1, "replace_version": 2}
    )
    assert stored(case) == {"limits": 0.9}


def test_repeated_save_is_no_conflict(world, cast):
    def again(limits):
        return services.save_answer(
            actor=cast["applicant"], case=world.draft, key=KEY, values={"limits": limits}, version=1
        )

    assert again(0.4).version == again(0.4).version == 2
    with pytest.raises(StaleEditError):
        again(0.5)


def test_wrong_value_is_named_at_its_field_and_changes_nothing(world, cast, pages, api):
    reply = save(pages(cast["applicant"]), world.draft, limits="1.5", version=1)
    assert 'id="id_diac-6_1-limits_error" hx-swap-oob="true"><p>Enter a number from 0 to 1.' in reply.text

    url = reverse("api:verification-question", args=[world.draft.pk, *KEY])
    for value, field in (({"limits": [1]}, "limits"), ({"limit": 1}, "limit")):
        assert list(api(cast["applicant"]).put(url, {"values": value, "version": 1}).json()) == [field]
    assert stored(world.draft) == {"limits": 1}


@pytest.mark.parametrize(
    ("typed", "number"), [("0,5", 0.5), (" 1 200 ", 1200), ("4e-4", 0.0004), ("0.125", 0.125)]
)
def test_numbers_are_read_as_people_type_them(typed, number):
    assert NumberField().clean(typed) == number


@pytest.mark.parametrize("typed", ["1,200", "1.200", "nan", "inf", "1,2,3", "1 2"])
def test_unclear_number_is_refused(typed):
    with pytest.raises(ValidationError, match=r"two ways|Enter a number"):
        NumberField().clean(typed)


def test_stored_number_can_be_sent_back_unchanged():
    assert NumberField().clean(NumberField().prepare_value(1.225)) == 1.225


def test_submitted_answers_are_locked(world, cast):
    with pytest.raises(ConflictError, match="submitted"):
        services.save_answer(actor=cast["applicant"], case=world.submitted, key=KEY, values={}, version=1)


def test_evidence_is_named_by_hash_stored_once_and_served_as_an_attachment(world, cast, pages):
    content = b"<script>alert(1)</script>"
    first, second = (
        upload(actor=cast["applicant"], case=world.draft, file=ContentFile(content, n))
        for n in ('é"x.html', "b")
    )
    assert first == second
    assert first.file.name.endswith(hashlib.sha256(content).hexdigest())

    reply = pages(cast["applicant"]).get(world.draft.url("download", first.pk))

    assert reply.getvalue() == content
    assert reply["Content-Disposition"] == "attachment; filename*=utf-8''%C3%A9%22x.html"
    assert reply["Content-Type"] == "application/octet-stream"


def test_authority_cannot_open_a_file_until_it_is_attached_and_sent(world, cast, pages):
    case, browser = world.questioned, pages(cast["reviewer"])
    file = upload(actor=cast["applicant"], case=case, file=ContentFile(b"Internal", "internal.txt"))
    assert browser.get(case.url("download", file.pk)).status_code == 404
    assert "internal.txt" not in browser.get(case.url("evidence")).text

    services.attach(
        actor=cast["applicant"], case=case, evidence=file, keys=[KEY, ("diac", "6.2")], pages="p. 3"
    )
    assert browser.get(case.url("download", file.pk)).status_code == 404
    application.provide_information(actor=cast["applicant"], verification=case)

    assert browser.get(case.url("download", file.pk)).status_code == 200
    assert browser.get(case.url("review", "diac", "6")).text.count("internal.txt</a>, p. 3") == 2


def test_file_of_another_case_cannot_be_reached_through_ones_own(world, cast, api):
    foreign = world.submitted.evidence.first()
    url = reverse("api:mission-attach", args=[world.planned.pk, "operational", "A.1"])
    assert api(cast["planner"]).post(url, {"evidence": foreign.pk}).status_code == 400
    assert (
        api(cast["planner"])
        .get(reverse("api:mission-download", args=[world.planned.pk, foreign.pk]))
        .status_code
        == 404
    )


@pytest.mark.parametrize(("size", "status"), [(1_000_000, 201), (1_000_001, 400), (2_000_000, 413), (0, 400)])
def test_upload_limit(world, cast, api, settings, size, status):
    settings.UPLOAD_LIMIT_BYTES = 1_000_000
    url = reverse("api:verification-evidence", args=[world.draft.pk])
    reply = api(cast["applicant"]).post(
        url, {"file": SimpleUploadedFile("a", b"x" * size)}, format="multipart"
    )
    assert reply.status_code == status
    assert (reply.json().get("file") == ["The file is larger than the limit of 1 MB."]) == (size > 1_000_000)
