import csv
import json

from click.testing import CliRunner

from config.cli import main


def tables(*arguments):
    return CliRunner().invoke(main, ["tables", *arguments])


def test_without_a_name_the_tables_are_listed():
    assert "2   Table 2: intrinsic ground risk class\n" in tables().stdout


def test_a_table_is_csv_with_the_classes_that_annex_f_prints():
    rows = list(csv.reader(tables("2").stdout.splitlines()))

    assert rows[0][:2] == ["People per km²", "1 m, 25 m/s"]
    assert rows[1] == ["Controlled", "1", "1", "2", "3", "3"]
    assert rows[-1] == ["≥ 50,000", "7", "8", *["not part of SORA"] * 3]


def test_json_gives_one_table_or_all():
    one = json.loads(tables("2", "--json").stdout)

    assert one["rows"][-1][-1] is None
    assert one in json.loads(tables("--json").stdout)


def test_an_unknown_table_is_refused_with_the_choices():
    run = tables("99")

    assert (run.exit_code, run.stdout) == (2, "")
    assert "There is no table 99. Choose from 2, 4" in run.stderr
