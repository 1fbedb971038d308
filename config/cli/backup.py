from pathlib import Path

import click

from config.home import default_home


@click.command()
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
def backup(file: Path) -> None:
    """Write the database, the files and the keys to a new FILE. Skycase may be running."""
    from config.runtime import archive

    missing = archive.write(default_home(), file)
    click.echo(f"Wrote {file}. It is not encrypted: keep it as you would the keys.")
    if missing:
        raise click.ClickException("\n".join(["It lacks these files, which are not in the store:", *missing]))


@click.command()
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
def restore(file: Path) -> None:
    """Load a backup into a new SKYCASE_HOME, and check every record."""
    from config.runtime import archive

    with archive.restored(default_home(), file):
        click.echo(f"Restored into {default_home()}")
        _report()


@click.command()
def check() -> None:
    """Check every stored file, decision, key and audit chain. Exits with 0 only if all are whole."""
    from config.runtime.servers import connected

    with connected(default_home()):
        _report()


def _report() -> None:
    from config.runtime.integrity import inspect

    counts, faults = inspect()
    click.echo("Checked: " + ", ".join(f"{count} {name}" for name, count in counts.items()))
    if faults:
        raise click.ClickException("\n".join(["Some records are not whole:", *faults]))
    click.echo("All are whole.")
