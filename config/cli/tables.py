import json

import click


@click.command()
@click.argument("name", required=False)
@click.option("--json", "as_json", is_flag=True, help="Print JSON. With no NAME, print every table.")
def tables(name: str | None, as_json: bool) -> None:
    """Work out a table of SORA Annex F again, and print it as CSV. With no NAME, list the tables."""
    from uasrisk.sora import annex_f

    known = annex_f.tables()
    if name is not None and name not in known:
        raise click.BadParameter(
            f"There is no table {name}. Choose from {', '.join(known)}.", param_hint="NAME"
        )
    if as_json:
        records = {key: annex_f.as_record(key, table) for key, table in known.items()}
        text = (
            json.dumps(records[name] if name else list(records.values()), indent=2, ensure_ascii=False) + "\n"
        )
    elif name:
        text = annex_f.as_csv(known[name])
    else:
        text = "".join(f"{key:<4}{table.title}\n" for key, table in known.items())
    click.echo(text.encode(), nl=False)
