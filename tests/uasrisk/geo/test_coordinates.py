import pytest
from hypothesis import given
from hypothesis import strategies as st
from mgrs import MGRS

from tests.uasrisk.geo.support import GEOD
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
        "50° 30' 36'' N 4 ° 15 ' 18 '' W",
        "\u200e50.51°N\u00a04.255°W\ufeff",
        "50.51°N 4°15'18\"W",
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
        ("31U ES 952 33658", "same number of digits"),
        ("31U ES 9521 233658", "same number of digits"),
        ("31U ES 95 21 23 36", "same number of digits"),
        ("31W AS 00000 00000", "no square"),
        ('50°48"N 4°21\'09"E', "in that order"),
        ("50'48\"N 4°21'09\"E", "in that order"),
        ("1 50°50'N 4°21'E", "in that order"),
        ("1 50.8467, 4.3525", "different ways"),
        ("50 45, 4.35", "different ways"),
        ("50,45 4.35", "different ways"),
        ("505048N 04210E", "different ways"),
        ("5050N 021E", "different ways"),
        ("5050N 0021E", "too many digits"),
        ("0050.8, 00004.3", "too many digits"),
        ("50N30 4E15", "between two numbers"),
        ("50.8467-4.3525", "hyphen"),
        ("+50S 4E", "contradicts"),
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


@given(st.integers(0, 99_999), st.integers(0, 99_999), st.integers(1, 4), st.booleans())
def test_mgrs_digits_that_are_lost_from_one_half_never_move_the_position(east, north, lost, from_east):
    halves = [f"{east:05}", f"{north:05}"]
    halves[from_east] = halves[from_east][lost:]

    with pytest.raises(InputError, match="same number of digits"):
        parse_position(f"31U ES {' '.join(halves)}")


@given(st.floats(-180, 179.99), st.floats(-89, 89))
def test_every_true_mgrs_reference_is_accepted(lon, lat):
    position = parse_position(MGRS().toMGRS(lat, lon))

    assert GEOD.inv(*position, lon, lat)[2] < 2


@given(st.integers(0, 89), st.integers(0, 179), st.integers(0, 59), st.integers(0, 59), st.integers(0, 12))
def test_a_digit_that_is_lost_from_a_notices_position_is_caught(lat, lon, minutes, seconds, lost):
    text = f"{lat:02}{minutes:02}{seconds:02}N{lon:03}{minutes:02}{seconds:02}E"
    index = lost + (lost >= 6)

    with pytest.raises(InputError):
        parse_position(text[:index] + text[index + 1 :])
