import pytest
from hypothesis import given
from hypothesis import strategies as st

from uasrisk.geo.coordinates import parse_position, parse_positions
from uasrisk.inputs import InputError


@pytest.mark.parametrize(
    "text",
    [
        "50.51, -4.255",
        "50.51 -4.255",
        "(50.51,-4.255)",
        "50,51; −4,255",
        "50,51, -4,255",
        "50,51\t-4,255",
        "50.51° N, 4.255° W",
        "4.255w 50.51n",
        "50°30'36\"N 4°15'18\"W",
        "50º 30′ 36″, -4º 15′ 18″",
        "50°30'36\" -4°15'18\"",
        "N50 30.6 W004 15.3",
        "50:30:36N/4:15:18W",
        "503036N 0041518W",
        "5030.6N00415.3W",
    ],
)
def test_every_spelling_gives_the_same_position(text):
    assert parse_position(text) == pytest.approx((-4.255, 50.51))


def test_a_minus_sign_on_zero_degrees_counts():
    assert parse_position("-0°30', -0°15'") == (-0.25, -0.5)


@pytest.mark.parametrize(("text", "side_m"), [("31NEA0000000000", 1), ("31n ea 000 000", 100)])
def test_mgrs_easting_500_km_on_the_equator_is_the_zones_central_meridian(text, side_m):
    assert parse_position(text) == pytest.approx((3, 0), abs=side_m / 111_000)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "latitude then longitude"),
        ("50.5", "latitude then longitude"),
        ("50.5, 4.2, 120", "latitude then longitude"),
        ("50N 4N", "latitude then longitude"),
        ("50 30 4 15", "latitude then longitude"),
        ("1e1 4", "latitude then longitude"),
        ("50,5", "decimal mark"),
        ("50,5,4,2", "decimal mark"),
        ("91, 4", "Latitude 91° is beyond 90°"),
        ("50, 181", "Longitude 181°"),
        ("50°60'N 4°E", "minutes or seconds"),
        ("50.5°30'N 4°E", "fraction"),
        ("-50S 4E", "minus sign and a hemisphere"),
        ("31NEA0000", "6, 8 or 10 digits"),
        ("31NZZ000000", "no square"),
        ("1" * 101, "at most 100"),
    ],
)
def test_what_is_unclear_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_position(text)


def test_a_list_skips_empty_lines_and_names_a_bad_one():
    assert parse_positions("1, 2\r\n\r\n3, 4\n") == [(2, 1), (4, 3)]
    with pytest.raises(InputError, match="Line 3"):
        parse_positions("1, 2\n\nhere")


@given(st.integers(0, 89), st.integers(0, 179), st.integers(0, 59), st.integers(0, 59))
def test_minutes_and_seconds_are_sixtieths(lat, lon, minutes, seconds):
    fraction = minutes / 60 + seconds / 3600
    position = parse_position(f"{lat}°{minutes}'{seconds}\"S {lon}°{minutes}'{seconds}\"E")

    assert position == pytest.approx((lon + fraction, -lat - fraction))


@given(st.text("0123456789NSEWUA°'\" ,.;-", max_size=24))
def test_any_text_is_a_position_on_earth_or_is_refused(text):
    try:
        lon, lat = parse_position(text)
    except InputError:
        return
    assert abs(lon) <= 180
    assert abs(lat) <= 90
