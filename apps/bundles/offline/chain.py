"""A case's audit chain, in which a run of events may be withheld."""

import hashlib
import json
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from apps.bundles.offline import BundleError

GENESIS = "0" * 64


@dataclass(frozen=True)
class Checked:
    shown: int
    withheld: int


def lines(events: Iterable[tuple[dict[str, Any], bool]], anchors: Collection[int]) -> Iterator[bytes]:
    """From each event with its hash, and whether to show it. `anchors` are the lengths that signed PDFs record.

    A withheld run gives away only its length and last hash. One that nothing follows is left out altogether.
    """
    run, last_hash = 0, GENESIS
    for event, shown in events:
        if shown:
            if run:
                yield _line({"withheld": run, "hash": last_hash})
            yield _line(event)
            run = 0
        elif event["sequence"] in anchors:
            yield _line({"withheld": run + 1, "hash": event["hash"]})
            run = 0
        else:
            run, last_hash = run + 1, event["hash"]


def check(stored: Iterable[bytes], chain_id: str, records: Iterable[dict[str, Any]]) -> Checked:
    """`records` are those of the signed PDFs. The chain must pass through the head that each one names."""
    unmet = {record["number"]: record["audit_chain"] for record in records}
    length, withheld, head = 0, 0, GENESIS
    for line in stored:
        entry = json.loads(line)
        claimed = entry.pop("hash")
        if entry.keys() == {"withheld"} and type(entry["withheld"]) is int and entry["withheld"] > 0:
            length, withheld = length + entry["withheld"], withheld + entry["withheld"]
        else:
            length += 1
            if (entry["chain"], entry["sequence"], entry["previous_hash"]) != (chain_id, length, head):
                raise BundleError(f"The audit chain is broken at event {length}.")
            canonical = json.dumps(entry, sort_keys=True, separators=(",", ":"))
            if hashlib.sha256(canonical.encode()).hexdigest() != claimed:
                raise BundleError(f"Audit event {length} does not match its hash.")
        head = claimed
        here = {"id": chain_id, "length": length, "head": head}
        unmet = {number: anchor for number, anchor in unmet.items() if anchor != here}
    if unmet:
        raise BundleError(f"The audit chain does not pass through the head that {min(unmet)} records.")
    return Checked(length - withheld, withheld)


def _line(entry: dict[str, Any]) -> bytes:
    return json.dumps(entry).encode() + b"\n"
