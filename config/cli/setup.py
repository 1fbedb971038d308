from collections.abc import Sequence

import click

from config.home import default_home

_KINDS = ["manufacturer", "nmaa", "opu", "competent_authority"]
Newcomer = tuple[str, str, str, str, str]


@click.command()
@click.option("--email", help="The administrator's. Without it, you are asked for everything.")
@click.option("--name", help="The administrator's full name.")
@click.option(
    "--organisation",
    "organisations",
    type=(str, str, click.Choice(_KINDS), str, str),
    multiple=True,
    metavar="NAME CODE KIND NATION ADMIN_EMAIL",
    help=f"May be repeated. KIND is one of {', '.join(_KINDS)}.",
)
def setup(email: str | None, name: str | None, organisations: Sequence[Newcomer]) -> None:
    """Create the administrator and the first organisations, all or none."""
    from django.core.exceptions import ValidationError
    from django.core.management import call_command

    from config.runtime.servers import connected

    if (email is None) != (name is None):
        raise click.UsageError("--email and --name go together.")
    if email is None or name is None:
        email, name = (
            str(click.prompt("The administrator's email address")),
            str(click.prompt("Their full name")),
        )
        organisations = [*organisations, *_ask_for_organisations()]
    with connected(default_home()):
        call_command("migrate", verbosity=0)
        try:
            click.echo("\n".join(_create(email, name, organisations)))
        except ValidationError as error:
            problems = [f"  {field}: {' '.join(texts)}" for field, texts in error.message_dict.items()]
            raise click.ClickException("\n".join(["Nothing was created.", *problems])) from None


def _ask_for_organisations() -> list[Newcomer]:
    organisations = []
    while name := click.prompt(
        "An organisation's name, or nothing to finish", default="", show_default=False
    ):
        code = click.prompt("  Its short code, in capitals and digits")
        kind = click.prompt("  Its kind", type=click.Choice(_KINDS))
        nation = click.prompt("  Its nation's two-letter code")
        organisations.append((name, code, kind, nation, click.prompt("  Its first admin's email address")))
    return organisations


def _create(email: str, name: str, organisations: Sequence[Newcomer]) -> list[str]:
    from django.conf import settings
    from django.db import transaction
    from django.urls import reverse

    from apps.accounts import services
    from apps.accounts.models import User
    from apps.accounts.roles import Role

    if User.objects.filter(is_administrator=True).exists():
        raise click.ClickException(
            "Skycase is already set up. The administrator adds organisations on its pages."
        )
    with transaction.atomic():
        actor, password = services.add_administrator(email=email, name=name)
        lines = [f"Sign in as {actor.email} with the password {password}"]
        for title, code, kind, nation, admin in organisations:
            created = services.create_organisation(
                actor=actor, name=title, code=code, kind=kind, nation=nation.upper()
            )
            if admin.strip().lower() == actor.email:
                raise click.ClickException(
                    f"The administrator joins no organisation. Name another admin for {code}."
                )
            _, secret = services.invite(actor=actor, organisation=created, email=admin, roles=[Role.ADMIN])
            link = settings.SITE_ADDRESS + reverse("accounts:join", args=[secret])
            lines.append(f"Send {admin} this link to {created}: {link}")
    return lines
