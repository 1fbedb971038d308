import time
from contextlib import contextmanager
from datetime import UTC, datetime
from io import StringIO
from unittest.mock import patch

import pytest
from django.core.exceptions import ValidationError
from django.core.management import call_command
from django.test import Client
from django.urls import reverse

from apps.accounts import services
from apps.accounts.models import Session
from tests.world import fresh

pytestmark = pytest.mark.usefixtures("outside_the_demo")


@pytest.fixture(autouse=True)
def an_hour_idle(settings):
    settings.SESSION_IDLE_S = 3600


@contextmanager
def later(minutes):
    then = time.time() + 60 * minutes
    moment = datetime.fromtimestamp(then, UTC)
    with patch("time.time", return_value=then), patch("django.utils.timezone.now", return_value=moment):
        yield


def is_signed_in(browser, after_minutes=0, **headers):
    with later(after_minutes):
        return browser.get(reverse("accounts:account"), headers=headers).status_code == 200


def test_session_ends_after_an_idle_hour(cast, pages):
    browser = pages(cast["planner"])
    assert [is_signed_in(browser, minutes) for minutes in (59, 118, 179)] == [True, True, False]


def test_a_page_that_polls_does_not_keep_it_alive(cast, pages):
    browser = pages(cast["planner"])
    assert [is_signed_in(browser, minutes, HX_Request="true") for minutes in (59, 61)] == [True, False]


def test_busy_session_ends_after_twelve_hours(cast, pages):
    browser = pages(cast["planner"])
    assert all(is_signed_in(browser, minutes) for minutes in range(51, 720, 51))
    assert not is_signed_in(browser, 721)


def test_person_sees_their_sessions_and_ends_the_others_after_confirming(cast, pages):
    here, there, colleague = pages(cast["planner"]), pages(cast["planner"]), pages(cast["auditor"])
    shown = {session.pk for session in here.get(reverse("accounts:account")).context["sessions"]}
    assert shown >= {here.session.session_key, there.session.session_key}
    assert colleague.session.session_key not in shown

    with later(6):
        assert "confirmed" in here.post(reverse("accounts:end-sessions")).url
    assert is_signed_in(there)

    here.post(reverse("accounts:end-sessions"))
    assert [is_signed_in(browser) for browser in (here, there, colleague)] == [True, False, True]


def test_operator_signs_out_one_person_or_everybody(cast, pages):
    planner, auditor = pages(cast["planner"]), pages(cast["auditor"])
    call_command("end_sessions", cast["planner"].email, stdout=StringIO())
    assert (is_signed_in(planner), is_signed_in(auditor)) == (False, True)
    call_command("end_sessions", "--everybody", stdout=StringIO())
    assert not Session.objects.exists()


def test_password_from_the_operator_must_be_replaced(cast):
    planner, browser, own = fresh(cast["planner"]), Client(), "kettle marsh violin ninety"
    given = services.reset_sign_in(user=planner)
    browser.post(reverse("account_login"), {"login": planner.email, "password": given})
    assert browser.get(reverse("dashboard:home")).url == reverse("account_change_password")
    assert browser.get(reverse("api:mission-list")).status_code == 403

    for password, accepted in ((given, False), (own, True)):
        change = {"oldpassword": given, "password1": password, "password2": password}
        browser.post(reverse("account_change_password"), change)
        assert is_signed_in(browser) == accepted


@pytest.mark.parametrize(
    "password", ["passwordpassword", "Skycase123456", "airworthiness1", "VeraKowalczyk1"]
)
def test_guessable_password_is_refused(db, password):
    with pytest.raises(ValidationError, match="too easy to guess"):
        services.create_user(email="vk@demo.example", name="Vera Kowalczyk", password=password)


def test_long_password_of_any_characters_is_kept_whole(db):
    password = " żółć 滑走路 kettle " * 10
    user = services.create_user(email="vk@demo.example", name="Vera", password=password)
    assert (user.check_password(password), user.check_password(password[:-1])) == (True, False)
