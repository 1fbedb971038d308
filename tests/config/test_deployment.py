import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
import yaml
from gunicorn.config import KNOWN_SETTINGS
from packaging.requirements import Requirement
from packaging.version import Version

from config.cli import main
from config.home import secret
from config.runtime import roles
from tests.servers import clean_environment

COMPOSE = Path(__file__).parents[2] / "docker-compose.yml"


def test_compose_file_meets_the_specification():
    check = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", "vendor.compose-spec", COMPOSE]
    run = subprocess.run(check, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout


def test_compose_runs_commands_that_exist_and_checks_the_health_of_all_that_stay():
    services = yaml.safe_load(COMPOSE.read_text())["services"]
    for name, *arguments in (service["command"] for service in services.values() if "build" in service):
        assert main.commands[name].make_context(name, arguments).params
    assert [name for name, service in services.items() if "healthcheck" not in service] == ["migrate"]


def test_oldest_gunicorn_that_we_allow_has_every_option_that_we_give_it():
    given = {argument.partition("=")[0] for argument in roles.web("127.0.0.1:0")}
    manual = " ".join(setting.desc for setting in KNOWN_SETTINGS if given & set(setting.cli or ()))
    needed = max(map(Version, re.findall(r"versionadded:: ([\d.]+)", manual)))
    project = tomllib.loads(COMPOSE.with_name("pyproject.toml").read_text())["project"]
    [[bound]] = [
        each.specifier for each in map(Requirement, project["dependencies"]) if each.name == "gunicorn"
    ]
    assert Version(bound.version) >= needed


def test_djangos_deployment_check_is_clean_behind_https(tmp_path):
    environment = clean_environment(SKYCASE_HOME=str(tmp_path), SKYCASE_BEHIND_HTTPS="true")
    check = [sys.executable, "-m", "django", "check", "--deploy", "--settings=config.settings"]
    run = subprocess.run(check, env=environment, capture_output=True, text=True)
    assert (run.stdout.strip(), run.stderr) == ("System check identified no issues (0 silenced).", "")


def test_short_secret_is_refused(tmp_path, monkeypatch):
    monkeypatch.setenv("SKYCASE_KEY_ENCRYPTION_SECRET", "x" * 31)
    with pytest.raises(ValueError, match="SKYCASE_KEY_ENCRYPTION_SECRET needs at least 32"):
        secret(tmp_path, "KEY_ENCRYPTION_SECRET")


def test_operators_list_of_breached_passwords_is_used(tmp_path):
    (breached := tmp_path / "breached.txt").write_text("kettle marsh violin ninety\n")
    environment = clean_environment(SKYCASE_HOME=str(tmp_path), SKYCASE_BREACHED_PASSWORDS=str(breached))
    code = "from django.contrib.auth.password_validation import *; validate_password('Kettle marsh violin ninety')"
    shell = [sys.executable, "-m", "django", "shell", "--settings=config.settings", "--command", code]
    assert "too common" in subprocess.run(shell, env=environment, capture_output=True, text=True).stderr


def test_packages_in_the_working_directory_are_never_imported(tmp_path):
    for name in ("apps", "uasrisk"):
        (tmp_path / name).mkdir()
        (tmp_path / name / "__init__.py").write_text("raise SystemExit('a stranger was imported')")
    program = "import config.celery, apps, uasrisk"
    run = subprocess.run([sys.executable, "-P", "-c", program], cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
