import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from shapely import LineString, Point

from uasrisk.sora import comparison


@given(st.floats(0.5, 10), st.just(0.0) | st.floats(0.01, 15), st.floats(1, 20))
def test_the_faa_area_is_the_union_of_the_glide_and_the_debris(size, glide, ratio):
    swept = LineString([(0, 0), (glide, 0)]).buffer(0.3 + size / 2, quad_segs=256)
    debris = Point(0, 0).buffer(0.3 + size / 2 * math.sqrt(ratio), quad_segs=256)

    assert comparison.faa_area(size, glide, ratio) == pytest.approx(swept.union(debris).area, rel=1e-4)


def test_the_three_strips_by_hand():
    assert comparison.slide_distance(10, 0.5, 10) == 10
    assert comparison.rcc_area(2, 3, 10, length_m=1.4) == pytest.approx(4 * 15)
    assert comparison.rti_area(2, 3, 10) == pytest.approx(52 + 4 * math.pi)
    assert comparison.nawcad_area(2, 3, 10) == 52
