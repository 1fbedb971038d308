"""Where each of a nation's audit chains ended at one moment. docs/reference/formats.md describes it."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from apps.bundles.offline.archive import Archive, refusing_damage

FORMAT = "skycase-checkpoint"
CHAINS = "chains.csv"
_BATCH = 5000


class Head(NamedTuple):
    chain: str
    length: int
    hash: str


def lines(heads: Iterable[Head]) -> Iterator[bytes]:
    remaining = iter(heads)
    while batch := list(islice(remaining, _BATCH)):
        yield "".join(f"{chain},{length},{head}\n" for chain, length, head in batch).encode()


def batches(archive: Archive) -> Iterator[list[Head]]:
    rows = (line.decode().strip().split(",") for line in archive.lines(CHAINS))
    with refusing_damage():
        while batch := [Head(chain, int(length), head) for chain, length, head in islice(rows, _BATCH)]:
            yield batch
