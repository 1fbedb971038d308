"""Makes a release's frozen files. Run it once, with that release's own Python and from its own tree:

    SKYCASE_DEMO=true .venv/bin/python path/to/freeze.py

Everybody in them is fictional, so the signing keys and the secret in the backup protect nothing.
"""

import json
import tarfile
import tempfile
from io import BytesIO
from pathlib import Path

from django.core.management import call_command

from config.runtime.servers import connected
from uasrisk import __version__


def work(job):
    from apps.jobs import services as jobs
    from config.celery import app as celery

    celery.loader.import_default_modules()
    jobs.run(job.pk)
    job.refresh_from_db()
    assert job.status == "done", job.error


def exported(user, case):
    from apps.bundles.models import Bundle
    from apps.bundles.services import export, files

    work(job := export.request_export(actor=user, case=case))
    bundle = Bundle.objects.get(pk=job.subject_id)
    content = bundle.file.read()
    files.discard(bundle)
    return content


def designs(stories):
    from apps.demo import samples
    from apps.verifications.services import application, components, review, scenarios

    cast = stories.cast
    cases = {
        "design": stories.verification("Heron LR", "approved"),
        "revoked design": stories.verification("Plover S", "approved"),
        "component": stories.verification("Canopy 15", "approved", samples.PARACHUTE),
        "draft design": stories.verification("Swift V2", "started"),
        "submitted design": stories.verification("Petrel 25", "submitted"),
    }
    scenarios.publish(actor=cast["approver"], verification=cases["design"], **samples.SCENARIO)
    fitted = stories.verification("Wren Q4", "answered", samples.MULTIROTOR)
    components.fit(actor=cast["applicant"], verification=fitted, component=cases["component"])
    application.submit(actor=cast["applicant"], verification=fitted, authority=cast.authority)
    review.start_review(actor=cast["reviewer"], verification=fitted)
    fitted.refresh_from_db()
    stories.review(fitted)
    work(review.recommend(actor=cast["reviewer"], verification=fitted, **samples.RECOMMENDATION))
    return cases | {"recommended design": fitted}


def missions(stories, design):
    from apps.demo import maps
    from apps.demo.stories import assessment_of
    from apps.missions.services import command, planning

    planner, commander = stories.cast["planner"], stories.cast["commander"]
    cases = {
        f"{stage} mission": stories.mission(design, stage, name=f"Survey, {stage}")
        for stage in ("described", "assessed", "submitted", "authorised")
    }
    first = cases["authorised mapped mission"] = maps.create(stories, design)
    for stage in ("described", "assessed", "submitted"):
        description = maps.description(first.dataset, name=f"Power line, {stage}")
        case = cases[f"{stage} mapped mission"] = stories.mission(design, "described", **description)
        work(case.jobs().get())
        if stage != "described":
            stories.answer(case, planner, with_evidence=True)
            work(planning.request_assessment(actor=planner, mission=case))
    planning.submit(actor=planner, mission=cases["submitted mapped mission"])
    planning.submit(actor=planner, mission=first)
    work(command.authorise(actor=commander, mission=first, assessment=assessment_of(first).pk))
    return cases


def ranges_and_referrals(stories, design, hosts):
    from apps.demo import abroad, ranges

    def referral(until):
        mission = stories.mission(design, "assessed", name=f"Trip, {until}")
        return abroad.referral(stories, mission, hosts, until)

    waiting = ranges.create(stories, design)
    return {
        "submitted clearance": waiting,
        "clearance": ranges.clearance(stories, waiting.mission, waiting.range, "cleared"),
        "assessed referral": referral("assessed"),
        "referral": referral("authorised"),
    }


def recognised(hosts, content):
    from django.core.files.base import ContentFile

    from apps.bundles.proposal import Proposal
    from apps.bundles.services import imports, recognition
    from apps.verifications.services import approval

    approver = hosts["approver"]
    imported = imports.import_bundle(actor=approver, organisation=hosts.authority, file=ContentFile(content))
    proposal = Proposal.of(imported)
    ruling = {"policy": proposal.policy.pk, "valid_until": proposal.latest_expiry}
    work(recognition.recognise(actor=approver, imported=imported, **ruling))
    imported.refresh_from_db()
    approval.release(actor=approver, verification=imported.verification, units=[hosts.unit])
    return imported.verification


def files_of_a_home():
    from django.core.files.base import ContentFile
    from django.utils import timezone

    from apps.bundles.services import checkpoints, trust
    from apps.decisions.keys import certificates_pem
    from apps.demo.cast import cast_of
    from apps.demo.stories import Stories
    from apps.verifications.services import validity

    cast, hosts = cast_of(), cast_of("XB", "B")
    stories, overseer = Stories(cast, work), cast.organisations["competent_authority"]
    cases = designs(stories)
    design, revoked = cases["design"], cases["revoked design"]
    cases |= missions(stories, design) | ranges_and_referrals(stories, design, hosts)

    pem = ContentFile(certificates_pem(cast.authority))
    trust.add(actor=hosts["approver"], organisation=hosts.authority, name="Arcadia", file=pem)
    files = {"design.zip": exported(cast["applicant"], revoked)}
    cases["recognition"] = recognised(hosts, exported(cast["applicant"], design))
    cases["recognition of the revoked design"] = orphan = recognised(hosts, files["design.zip"])
    cases["mission on that recognition"] = Stories(hosts, work).mission(orphan, "authorised")
    for change in (validity.suspend, validity.reinstate, validity.revoke):
        work(change(actor=cast["approver"], verification=revoked, reason=f"Fictional: {change.__name__}."))
    files |= {f"notice-{n}.pdf": each.file.read() for n, each in enumerate(revoked.decision.notices.all(), 1)}

    for name, reader, case in [
        ("component", cast["auditor"], "component"),
        ("mission", cast["planner"], "authorised mapped mission"),
        ("clearance", cast["planner"], "clearance"),
        ("referral", cast["planner"], "referral"),
        ("recognition", hosts["auditor"], "recognition"),
    ]:
        files[f"{name}.zip"] = exported(reader, type(cases[case]).objects.get(pk=cases[case].pk))
    files["checkpoint.zip"] = checkpoints.sign(overseer).file.read()
    files["authority.pem"] = certificates_pem(cast.authority)
    signers = (cast.authority, cast.unit, hosts.authority, overseer)
    files["trust.pem"] = b"".join(map(certificates_pem, signers))
    contents = {"made_at": timezone.now().isoformat(), "cases": {n: str(c.pk) for n, c in cases.items()}}
    return files | {"contents.json": json.dumps(contents, indent=1).encode() + b"\n"}


def pack(files, target):
    """The backup and the bundles hold the same PDFs, which one compressed stream stores once."""
    with tarfile.open(target, "w:xz", preset=9) as packed:
        for name, content in sorted(files.items()):
            member = tarfile.TarInfo(name)
            member.size = len(content)
            packed.addfile(member, BytesIO(content))


if __name__ == "__main__":
    from config.runtime import archive

    with tempfile.TemporaryDirectory() as home, connected(Path(home)):
        call_command("migrate", verbosity=0)
        files = files_of_a_home()
        archive.write(Path(home), backup := Path(home, "backup.zip"))
        pack(files | {"backup.zip": backup.read_bytes()}, Path(__file__).with_name(f"{__version__}.tar.xz"))
