"""Annex F's tables, for the page and the API."""

import io

from django.http import FileResponse, Http404

from apps.core.downloads import download
from uasrisk.display import show
from uasrisk.sora import annex_f
from uasrisk.trace import Rounding

_ALLOWED_RATES = "5"


def table_or_404(name: str) -> annex_f.Table:
    try:
        return annex_f.tables()[name]
    except KeyError:
        raise Http404 from None


def table_csv(name: str) -> FileResponse:
    # Without the byte-order mark, a spreadsheet misreads ² and °.
    content = annex_f.as_csv(table_or_404(name)).encode("utf-8-sig")
    return download(io.BytesIO(content), f"annex-f-table-{name}.csv", "text/csv; charset=utf-8")


def shown_rows(name: str, table: annex_f.Table) -> list[tuple[str, list[str | None]]]:
    """Each row's heading and cells. Allowed rates and impact angles are safe rounded down, the rest up."""
    rows = []
    for heading, *cells in table.rows:
        rounding: Rounding = "down" if name == _ALLOWED_RATES or "angle" in str(heading) else "up"
        rows.append((str(heading), [None if cell is None else show(cell, rounding) for cell in cells]))
    return rows
