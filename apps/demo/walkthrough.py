"""`skycase demo --once`: one design and one mission, through the real API and worker."""

import json
import secrets
import time
from datetime import timedelta
from typing import Any

import httpx
from django.core.serializers.json import DjangoJSONEncoder
from django.utils import timezone

from apps.accounts.models import User
from apps.accounts.roles import Role
from apps.accounts.services import create_token
from apps.demo import documents, letterheads, samples
from apps.demo.cast import Cast, cast_of
from apps.demo.stories import JOB_PATIENCE_S
from uasrisk.checklist import Question


class Client:
    """One person's use of the API."""

    def __init__(self, address: str, user: User) -> None:
        _, token = create_token(actor=user, name="Demo", days=1)
        headers = {"Authorization": f"Bearer {token}"}
        self.http = httpx.Client(base_url=f"{address}/api/v1/", headers=headers, timeout=60, trust_env=False)

    def request(self, method: str, path: str, **options: Any) -> httpx.Response:
        response = self.http.request(method, path, **options)
        if response.is_error:
            raise RuntimeError(f"{method} {path} gave {response.status_code}: {response.text}")
        return response

    def get(self, path: str) -> Any:
        return self.request("GET", path).json()

    def all(self, path: str) -> list[Any]:
        return list(self.get(f"{path}?page_size=200")["results"])

    def send(self, method: str, path: str, /, **body: Any) -> Any:
        """If the reply is a job, wait until it is done."""
        response = self.request(method, path, json=json.loads(json.dumps(body, cls=DjangoJSONEncoder)))
        reply, deadline = response.json(), time.monotonic() + JOB_PATIENCE_S
        while response.status_code == httpx.codes.ACCEPTED and reply["status"] != "done":
            if reply["status"] == "failed" or time.monotonic() > deadline:
                raise RuntimeError(f"{reply['title']} is {reply['status']}. {reply['error']}")
            time.sleep(0.1)
            reply = self.get(f"jobs/{reply['id']}/")
        return reply


def walk_through(address: str) -> dict[str, bytes]:
    """Return the files to write, by name."""
    # A database that has seen a demo before holds keys that this home cannot open.
    cast = cast_of(tag=secrets.token_hex(2).upper() if User.objects.exists() else "")
    letterheads.complete(cast)
    api = {role: Client(address, person) for role, person in cast.people.items()}
    design = _apply(api[Role.APPLICANT], cast)
    _verify(api[Role.REVIEWER], api[Role.APPROVER], design, cast)
    mission = _fly(api[Role.PLANNER], api[Role.COMMANDER], cast)

    def download(path: str) -> bytes:
        return api[Role.AUDITOR].request("GET", path).content

    bundle = f"cases/{design.removeprefix('verifications/')}bundle/"
    api[Role.AUDITOR].send("POST", bundle)
    return {
        "case-bundle.zip": download(f"{bundle}file/"),
        "design-decision.pdf": download(f"{design}decision/pdf/"),
        "mission-decision.pdf": download(f"{mission}decision/pdf/"),
        "trust.pem": b"".join(
            download(f"organisations/{o.pk}/certificates/") for o in (cast.authority, cast.unit)
        ),
    }


def _apply(applicant: Client, cast: Cast) -> str:
    design = applicant.send(
        "POST", "designs/", organisation=cast.manufacturer.pk, name="Heron LR", **samples.FIXED_WING
    )
    started = applicant.send("POST", "verifications/", configuration=design["configurations"][0]["id"])
    case = f"verifications/{started['id']}/"
    _cite(applicant, case, _answer(applicant, case), documents.MANUFACTURER)
    files = applicant.all(f"{case}evidence/")
    defining = [each["id"] for each in files if each["name"].startswith(documents.DESIGN_DESCRIPTION)]
    applicant.send(
        "POST", f"{case}submit/", authority=cast.authority.pk, declared=True, defining_documents=defining
    )
    return case


def _verify(reviewer: Client, approver: Client, case: str, cast: Cast) -> None:
    reviewer.send("POST", f"{case}start-review/")
    for verdict in reviewer.all(f"{case}verdicts/"):
        changes = samples.RESCORING if (verdict["checklist"], verdict["number"]) == samples.RESCORED else {}
        seen = {name: verdict[name] for name in ("answer_revision", "version")}
        reviewer.send("PUT", f"{case}verdicts/{_path(verdict)}", **seen, **changes)
    reviewer.send("POST", f"{case}recommend/", **samples.RECOMMENDATION)
    approver.send(
        "POST",
        f"{case}approve/",
        assessment=approver.get(f"{case}assessment/")["id"],
        valid_until=timezone.localdate() + timedelta(days=365),
        conditions=samples.RECOMMENDATION["conditions"],
        units=[cast.unit.pk],
    )


def _fly(planner: Client, commander: Client, cast: Cast) -> str:
    [sheet] = planner.all("data-sheets/")
    created = planner.send(
        "POST", "missions/", organisation=cast.unit.pk, verification=sheet["id"], **samples.mission()
    )
    case = f"missions/{created['id']}/"
    for _ in range(2):  # The mitigations change which detect-and-avoid questions are asked.
        answered = _answer(planner, case)
        for checklist in ("mdar", "arms"):
            _cite(
                planner, case, [each for each in answered if each["checklist"] == checklist], documents.UNIT
            )
    planner.send("POST", f"{case}assess/")
    planner.send("POST", f"{case}submit/")
    commander.send("POST", f"{case}authorise/", assessment=commander.get(f"{case}assessment/")["id"])
    return case


def _answer(person: Client, case: str) -> list[Any]:
    """Answer what is open, with the mitigations last, since they close other questions."""
    unanswered = [question for question in person.all(f"{case}questions/") if not question["complete"]]
    for asked in sorted(unanswered, key=lambda question: question["checklist"] == "arms"):
        question = Question(number=asked["number"], title=asked["title"], items=asked["items"])
        values = samples.answer_to(asked["checklist"], question, asked["facts"])
        person.send("PUT", f"{case}questions/{_path(asked)}", values=values, version=asked["version"])
    return unanswered


def _cite(person: Client, case: str, questions: list[Any], shelf: list[documents.Document]) -> None:
    files = {
        each.name: person.request(
            "POST", f"{case}evidence/", files={"file": (each.name, each.content)}
        ).json()
        for each in shelf
    }
    for question in questions:
        found = documents.citation(shelf, question["checklist"], question["section"], question["number"])
        file = files[found.document.name]["id"]
        person.send(
            "POST", f"{case}questions/{_path(question)}attachments/", evidence=file, pages=found.pages
        )


def _path(question: dict[str, Any]) -> str:
    return f"{question['checklist']}/{question['number']}/"
