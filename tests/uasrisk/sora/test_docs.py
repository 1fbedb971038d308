import doctest
from pathlib import Path

PAGE = Path(__file__).parents[3] / "docs/reference/library.md"


def test_every_example_in_the_library_page_prints_what_it_says():
    outcome = doctest.testfile(str(PAGE), module_relative=False, encoding="utf-8")

    assert outcome.failed == 0
    assert outcome.attempted == PAGE.read_text(encoding="utf-8").count(">>> ") > 0
