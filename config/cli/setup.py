import os
import sys
from collections.abc import Sequence
from pathlib import Path

import click

from config.home import default_home
from config.runtime.address import DEFAULT_PORT, choose_port, chosen_port, local_address

_KINDS = ["manufacturer", "nmaa", "opu", "competent_authority"]
_PORTS = click.IntRange(1, 65535)
Given = Sequence[tuple[str, str, str, str, str]]


@click.command()
@click.option("--email", help="The administrator's. Without it, you are asked for everything.")
@click.option("--name", help="The administrator's full name.")
@click.option(
    "--organisation",
    "organisations",
    type=(str, str, click.Choice(_KINDS), str, str),
    multiple=True,
    metavar="NAME CODE KIND NATION ADMIN_EMAIL",
    help=f"May be repeated. KIND is one of {', '.join(_KINDS)}. NATION is a name or a code.",
)
@click.option(
    "--port",
    type=_PORTS,
    help=f"The port that the links name, and that `up` takes.  [default: {DEFAULT_PORT}]",
)
def setup(email: str | None, name: str | None, organisations: Given, port: int | None) -> None:
    """Create the administrator and the first organisations, all or none."""
    from django.core.exceptions import ValidationError
    from django.core.management import call_command

    from config.runtime.servers import connected

    if (email is None) != (name is None):
        raise click.UsageError("--email and --name go together.")
    home = default_home()
    if email is None:
        click.echo("Preparing the database. Nothing is created until you have answered every question.\n")
    with connected(home):
        from config.cli import questions

        call_command("migrate", verbosity=0)
        _refuse_a_second_time()
        settled = os.environ.get("SKYCASE_ADDRESS", "").rstrip("/")  # By the operator, or by a running `up`.
        if email is None or name is None:
            email, name = questions.administrator()
            organisations = questions.organisations(email, list(map(questions.Newcomer._make, organisations)))
            if not (port or settled) and sys.stdin.isatty():
                port = click.prompt("The port that Skycase will run on", chosen_port(home), type=_PORTS)
            click.echo()
        address = settled or local_address(port or chosen_port(home))
        try:
            click.echo("\n".join(_create(email, name, organisations, address)))
        except ValidationError as error:
            problems = [f"  {field}: {' '.join(texts)}" for field, texts in error.message_dict.items()]
            where = getattr(error, "__notes__", [])
            raise click.ClickException("\n".join(["Nothing was created.", *where, *problems])) from None
    if port:
        choose_port(home, port)
    click.echo(_what_next(home, settled, port), err=True)  # Scripts read the lines above by their place.


def _refuse_a_second_time() -> None:
    from apps.accounts.models import User

    if User.objects.filter(is_administrator=True).exists():
        raise click.ClickException(
            "Skycase is already set up. The administrator adds organisations on its pages."
        )


def _create(email: str, name: str, organisations: Given, address: str) -> list[str]:
    from django.core.exceptions import ValidationError
    from django.db import transaction
    from django.urls import reverse

    from apps.accounts import services
    from apps.accounts.nations import nation_named
    from apps.accounts.roles import Role

    with transaction.atomic():
        _refuse_a_second_time()  # The questions may have waited a long time.
        actor, password = services.add_administrator(email=email, name=name)
        lines = [f"Sign in as {actor.email} with the password {password}"]
        for title, code, kind, nation, admin in organisations:
            if admin.strip().lower() == actor.email:
                raise click.ClickException(
                    f"The administrator joins no organisation. Name another admin for {code}."
                )
            try:
                created = services.create_organisation(
                    actor=actor, name=title, code=code, kind=kind, nation=nation_named(nation)
                )
                _, secret = services.invite(
                    actor=actor, organisation=created, email=admin, roles=[Role.ADMIN]
                )
            except ValidationError as error:
                error.add_note(f"For {title}:")
                raise
            lines.append(
                f"Send {admin} this link to {created}: {address}{reverse('accounts:join', args=[secret])}"
            )
    return lines


def _what_next(home: Path, settled: str, port: int | None) -> str:
    if not settled:
        advice = f"Start Skycase with `skycase up`, and open {local_address(chosen_port(home))}"
    elif port and not settled.endswith(f":{port}"):
        advice = f"The links name Skycase's present address, and not port {port}: {settled}"
    else:
        advice = f"Skycase's address is {settled}"
    return f"\nCopy these lines now: they cannot be shown again. Each link works once, for 14 days.\n{advice}"
