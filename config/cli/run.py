"""The commands that need the servers."""

import os
import tempfile
from pathlib import Path

import click

from config.home import default_home
from config.runtime import roles
from config.runtime.address import DEFAULT_PORT, chosen_port, local_address

port_option = click.option(
    "--port",
    type=click.IntRange(0, 65535),
    help=f"On this computer alone; 0 takes any free one.  [default: {DEFAULT_PORT}, or for `up` that of `setup`]",
)


@click.command()
@port_option
def up(port: int | None) -> None:
    """Run web server, worker and scheduler, with the data in SKYCASE_HOME."""
    from config.runtime.installation import installation

    home = default_home()
    with installation(home, chosen_port(home) if port is None else port) as running:
        from django.conf import settings

        from apps.accounts.models import Invitation, Secret, User

        if not User.objects.filter(is_administrator=True).exists():
            click.echo("There is no administrator yet. In another terminal, run:")
            click.echo("    skycase setup")
        _announce(running.address, running.port, home)
        first_links = Invitation.objects.filter(Secret.LIVE, invited_by__is_administrator=True)
        if running.address != settings.SITE_ADDRESS:
            click.echo(f"Its links name {settings.SITE_ADDRESS}. Set up security keys at that address.")
        elif running.port != chosen_port(home) and first_links.exists():
            earlier = local_address(chosen_port(home))
            click.echo(f"If an invitation's link starts with {earlier}, put {running.address} in its place.")
        running.serve()


@click.command()
@port_option
@click.option("--once", is_flag=True, help="Take one design and one mission through the API, and exit.")
@click.option(
    "--out", type=click.Path(file_okay=False, path_type=Path), help="Where --once writes its files."
)
def demo(port: int | None, once: bool, out: Path | None) -> None:
    """Run with fictional organisations and cases, in a home of its own."""
    if once != (out is not None):
        raise click.UsageError("--once and --out go together.")
    os.environ["SKYCASE_DEMO"] = "true"
    if out:
        _demo_once(port or 0, out)
    else:
        _demo(DEFAULT_PORT if port is None else port)


@click.command()
@click.argument("role", type=click.Choice(["web", "worker", "scheduler"]))
@click.option("--bind", default=f"127.0.0.1:{DEFAULT_PORT}", show_default=True, help="Where `web` listens.")
def serve(role: str, bind: str) -> None:
    """Run one part, for a container or a service manager. Needs DATABASE_URL and REDIS_URL."""
    if not (os.environ.get("DATABASE_URL") and os.environ.get("REDIS_URL")):
        raise click.ClickException("Set DATABASE_URL and REDIS_URL, or use `skycase up`.")
    commands = {
        "web": roles.web(bind),
        "worker": roles.worker(),
        "scheduler": roles.scheduler(default_home()),
    }
    os.execv(commands[role][0], commands[role])  # noqa: S606 (our own interpreter)


@click.command(context_settings={"ignore_unknown_options": True}, add_help_option=False)
@click.argument("arguments", nargs=-1, type=click.UNPROCESSED)
def manage(arguments: tuple[str, ...]) -> None:
    """Run a Django management command on the installation in SKYCASE_HOME."""
    from django.core.management import execute_from_command_line

    from config.runtime.servers import shared_servers

    with shared_servers(default_home()) as environment:
        os.environ.update(environment)
        execute_from_command_line(["skycase manage", *arguments])


def _demo(port: int) -> None:
    from config.runtime.installation import installation

    home = default_home() / "demo"
    with installation(home, port) as running:
        from apps.demo.showcase import showcase

        _refuse_real_data()
        click.echo("Everything in this demo is fictional. The passwords are new at each start.\n")
        for sign_in in showcase():
            click.echo(f"  {sign_in.role:22} {sign_in.email:34} {sign_in.password}")
        click.echo()
        _announce(running.address, running.port, home)
        running.serve()


def _demo_once(port: int, out: Path) -> None:
    from config.runtime.installation import installation

    out.mkdir(parents=True, exist_ok=True)
    with (
        tempfile.TemporaryDirectory(prefix="skycase-demo-") as home,
        installation(Path(home), port) as running,
    ):
        from apps.demo.walkthrough import walk_through

        _refuse_real_data()
        for name, content in walk_through(running.address).items():
            (out / name).write_bytes(content)
            click.echo(f"Wrote {out / name}")


def _refuse_real_data() -> None:
    from apps.accounts.models import Organisation

    if Organisation.objects.filter(is_fictional=False).exists():
        raise click.ClickException("This database holds real organisations. Give the demo one of its own.")


def _announce(address: str, port: int, home: Path) -> None:
    """Programs wait for the last line and read its address, so it stays as it was released."""
    click.echo(f"Data and logs are in {home}")
    click.echo(f"In a browser, open {address}")
    click.echo(f"Skycase is running at http://127.0.0.1:{port}  (Ctrl-C stops it)")
