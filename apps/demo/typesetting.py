"""Plain A5 pages as a PDF, at a small part of what the decisions' renderer would cost."""

import textwrap
from collections.abc import Iterable, Sequence

LEFT, WIDTH, TOP, BOTTOM = 36, 348, 550, 40
"""In points, from the lower left corner."""
INK, GREY, RED = "0.07 0.19 0.31", "0.33 0.38 0.43", "0.65 0.1 0.1"

_LETTER_WIDTH = 0.5
"""As a share of the type size. It is generous for Helvetica, whose metrics are not at hand."""
_FONTS = "".join(
    f"/{key}<</Type/Font/Subtype/Type1/BaseFont/{name}/Encoding/WinAnsiEncoding>>"
    for key, name in (("R", "Helvetica"), ("B", "Helvetica-Bold"))
)


class Canvas:
    """One page, filled from the top."""

    def __init__(self, header: str, footer: str) -> None:
        self.operators: list[str] = []
        self.y: float = TOP
        self._line(header, LEFT, 565, 7.5, colour=GREY)
        self._line(footer, LEFT, 24, 7.5, "B", RED)

    def text(self, text: str, size: float = 10, font: str = "R") -> None:
        self._descend(self._block(text, LEFT, WIDTH, size, font) + size)

    def table(self, rows: Sequence[Sequence[str]]) -> None:
        """The first row holds the headings."""
        shares = [min(max(map(len, column)), 45) + 6 for column in zip(*rows, strict=True)]
        widths = [WIDTH * share / sum(shares) for share in shares]
        for index, row in enumerate(rows):
            heights = [
                self._block(cell, LEFT + sum(widths[:n]), widths[n] - 6, 8.5, "R" if index else "B")
                for n, cell in enumerate(row)
            ]
            self._descend(max(heights) + 7)
            self.operators.append(f"0.75 G 0.5 w {LEFT} {self.y:g} m {LEFT + WIDTH} {self.y:g} l S")
        self._descend(14)

    def _block(self, text: str, x: float, width: float, size: float, font: str) -> float:
        lines = textwrap.wrap(text, int(width / (size * _LETTER_WIDTH)))
        for number, line in enumerate(lines, 1):
            self._line(line, x, self.y - 1.4 * size * number, size, font)
        return 1.4 * size * len(lines)

    def _line(self, text: str, x: float, y: float, size: float, font: str = "R", colour: str = INK) -> None:
        letters = text.encode("cp1252").hex()
        self.operators.append(f"BT {colour} rg /{font} {size:g} Tf {x:g} {y:g} Td <{letters}> Tj ET")

    def _descend(self, points: float) -> None:
        self.y -= points
        if self.y < BOTTOM:
            raise ValueError("The text runs off its page.")


def pdf(pages: Iterable[Canvas]) -> bytes:
    """The same pages always give the same bytes."""
    objects, kids = ["<</Type/Catalog/Pages 2 0 R>>", ""], []
    for page in pages:
        stream = "\n".join(page.operators)
        objects.append(f"<</Length {len(stream)}>>\nstream\n{stream}\nendstream")
        objects.append(
            f"<</Type/Page/Parent 2 0 R/MediaBox[0 0 420 595]/Resources<</Font<<{_FONTS}>>>>"
            f"/Contents {len(objects)} 0 R>>"
        )
        kids.append(f"{len(objects)} 0 R")
    objects[1] = f"<</Type/Pages/Count {len(kids)}/Kids[{' '.join(kids)}]>>"
    body, index = "%PDF-1.4\n", f"xref\n0 {len(objects) + 1}\n0000000000 65535 f \n"
    for number, content in enumerate(objects, 1):
        index += f"{len(body):010} 00000 n \n"
        body += f"{number} 0 obj\n{content}\nendobj\n"
    trailer = f"trailer\n<</Size {len(objects) + 1}/Root 1 0 R>>\nstartxref\n{len(body)}\n%%EOF\n"
    return (body + index + trailer).encode("ascii")
