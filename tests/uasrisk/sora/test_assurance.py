import pytest

from uasrisk.sora import assurance


@pytest.mark.parametrize(
    ("arc", "sails"), [("a", "1123456"), ("b", "2223456"), ("c", "4444456"), ("d", "6666666")]
)
def test_the_sail_table_ends_at_grc_7(arc, sails):
    assert [assurance.sail(grc, arc) for grc in range(1, 9)] == [*map(int, sails), None]


@pytest.mark.parametrize(
    ("sail", "levels"),
    list(
        enumerate(
            [
                "--L---LLLLLL---L-",
                "L-L--LLMLLLL--LL-",
                "MLM-LLMHMMMMLLLMM",
                "HMMMMMMHMHMMMMMMH",
                "HHHHHHHHHHHHHMMHH",
                "H" * 17,
            ],
            start=1,
        )
    ),
)
def test_each_sail_sets_the_robustness_of_the_17_objectives(sail, levels):
    required = {
        objective.number: level[0].upper() for objective, level in assurance.required_objectives(sail)
    }
    numbers = [*range(1, 10), 13, 16, 17, 18, 19, 20, 23, 24]

    assert "".join(required.get(number, "-") for number in numbers) == levels


def test_a_class_below_1_does_not_wrap_round(refused):
    assert refused(assurance.sail, 0, "a") == "final_grc"
    assert refused(assurance.required_objectives, 0) == "sail"
