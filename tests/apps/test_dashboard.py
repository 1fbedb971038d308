import pytest
from django.urls import reverse


@pytest.mark.parametrize(
    ("role", "waiting", "not_waiting"),
    [
        ("applicant", ["Secret draft", "Design questioned", "Wanted aircraft"], "Design submitted"),
        ("reviewer", ["Design submitted", "Design in review"], "Design recommended"),
        ("approver", ["Design recommended"], "Design submitted"),
        ("planner", ["Secret plan"], "Mission waiting"),
        ("commander", ["Mission waiting"], "Secret plan"),
        ("range_safety_officer", ["Mission authorised"], "Secret plan"),
        ("auditor", ["Mission waiting", "Released design"], "Secret plan"),
        ("admin", ["21 Reconnaissance Squadron"], "Mission waiting"),
    ],
)
def test_each_role_lands_on_the_work_that_waits_for_it(cast, pages, role, waiting, not_waiting):
    home = pages(cast[role]).get(reverse("dashboard:home")).text
    assert all(name in home for name in waiting)
    assert not_waiting not in home
