from dataclasses import asdict
from typing import Any, NamedTuple
from uuid import UUID

from django.db import models
from django.urls import reverse
from django.utils import timezone

from apps.accounts.models import Organisation, User
from apps.cases.models import Case, Sheet, parent_link
from apps.checklists import rounds
from apps.checklists.models import Answer
from apps.core.limits import LONG_TEXT
from apps.core.models import Record, quantity
from apps.decisions.models import Assessment, Change
from apps.designs.models import Configuration, DesignKind
from apps.evidence.models import Evidence, Revision
from apps.jobs.models import Job
from apps.verifications.workflow import UNDECIDED, Status, Workflow
from uasrisk.musra import component
from uasrisk.musra.air import AIRSPACES
from uasrisk.musra.checklists import DESIGN_CHECKLISTS
from uasrisk.musra.design import design_facts

DECLARATION = (
    "I declare that these answers and documents are true and complete to the best of my knowledge, that they "
    "describe this configuration, and that the same will hold for whatever we add during the review."
)


class Recommendation(models.TextChoices):
    APPROVE = "approve"
    REFUSE = "refuse"


class Verification(Case):
    case_ptr = parent_link()
    configuration = models.ForeignKey(Configuration, models.PROTECT, related_name="verifications")
    design_name = models.CharField(max_length=120, editable=False)
    """It follows a correction until the case has ended. A maker cannot put another name on a signed approval."""
    authority = models.ForeignKey(Organisation, models.PROTECT, null=True, blank=True, related_name="+")
    """Empty until it is submitted."""
    status = models.CharField(max_length=30, choices=Status, default=Status.DRAFT)
    declared_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    """Who made the `DECLARATION` on submitting it. The API may submit without one."""
    declared_at = models.DateTimeField(null=True, blank=True)
    recommendation = models.CharField(max_length=10, choices=Recommendation, blank=True)
    recommendation_reason = models.TextField(blank=True)
    proposed_conditions = models.TextField(blank=True)
    recommended_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    released_to = models.ManyToManyField(Organisation, related_name="data_sheets", blank=True)
    components = models.ManyToManyField("self", symmetrical=False, related_name="fitted_to", blank=True)
    """The verifications of components on which this one relies."""
    defining_documents = models.ManyToManyField(Evidence, related_name="+", blank=True)
    """Among the cited files. They change only as the case is sent, so they are never a draft."""
    previous = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="+")
    """The approval whose verdicts were carried over."""
    continued_by = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="+")
    """The renewal that superseded it on the same terms."""
    reminded_days = models.PositiveSmallIntegerField(null=True, blank=True)
    """How long before the expiry the last reminder was due."""

    REFERENCE_LETTERS = "DV"
    EDIT = Workflow.EDIT

    class Meta:
        ordering = ["-updated_at"]
        constraints = [
            models.UniqueConstraint(
                fields=["configuration"],
                condition=models.Q(status__in=UNDECIDED),
                name="one_verification_under_way",
            )
        ]

    def __str__(self) -> str:
        return f"{self.reference}: {self.subject}"

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.design_name = self.design_name or self.configuration.design.name
        super().save(*args, **kwargs)

    @property
    def subject(self) -> str:
        return f"{self.design_name}, configuration {self.configuration.number}"

    def parties(self) -> list[Organisation]:
        return [self.organisation, *([self.authority] if self.authority else [])]

    def terms(self) -> dict[str, Any]:
        return {} if self.is_component else {"limits": asdict(self.configuration.limits)}

    def particulars(self) -> dict[str, Any]:
        made_by = self.configuration.design.made_by
        reviewers = User.objects.filter(
            models.Q(pk=self.recommended_by_id)
            | models.Q(pk__in=Review.objects.filter(answer__case=self).values("reviewer"))
        )
        return {
            "holder": {
                "name": made_by or self.organisation.name,
                "address": "" if made_by else self.organisation.address,
            },
            "reviewers": [
                {"name": each.name, "post": each.post_in(Workflow.REVIEW.organisation(self))}
                for each in reviewers.order_by("name")
            ],
            "defining_documents": [
                each.snapshot(["number", "revision", "sha256"])
                | {
                    "title": each.title or each.name,
                    "issued_on": each.issued_on and each.issued_on.isoformat(),
                }
                for each in self.defining_documents.all()
            ],
        }

    def fitted(self) -> models.QuerySet["Verification"]:
        """The components that this case's reader may know of."""
        sent = rounds.as_sent(self)
        return Verification.objects.filter(pk__in=sent["components"]) if sent else self.components.all()

    def sheets(self) -> list[Sheet]:
        aircraft = self.configuration
        facts = design_facts(
            aircraft.mtom_kg, aircraft.propulsion, aircraft.has_daa, self.policy.values.musra
        )
        if self.is_component:
            return [Sheet(component.checklist_for(aircraft.design.kind), facts | {"has_daa": True})]
        supplied: dict[str, dict[str, str]] = {checklist.key: {} for checklist in DESIGN_CHECKLISTS}
        for part in self.fitted().select_related("configuration__design", "decision"):
            covered = component.checklist_for(part.configuration.design.kind)
            source = f"the verified component {part.subject} (decision {part.decision})"
            supplied[covered.key] |= dict.fromkeys(covered.questions, source)
        return [Sheet(checklist, facts, supplied=supplied[checklist.key]) for checklist in DESIGN_CHECKLISTS]

    @property
    def is_component(self) -> bool:
        return self.configuration.design.kind != DesignKind.AIRCRAFT

    @property
    def is_under_way(self) -> bool:
        return self.status in UNDECIDED

    @property
    def is_valid(self) -> bool:
        until = self.decision.valid_until if self.status == Status.APPROVED else None
        return until is not None and until >= timezone.localdate()

    @property
    def is_past(self) -> bool:
        return self.status == Status.APPROVED and not self.is_valid

    @property
    def standing(self) -> str:
        return "expired" if self.is_past else super().standing

    @property
    def holder(self) -> "Verification":
        """The approval that stands for this one today: itself, or its last renewal on the same terms."""
        return self.continued_by.holder if self.continued_by else self


class Review(Record):
    """The reviewer's verdict on one answer. The applicant's claim stays as it was."""

    answer = models.OneToOneField(Answer, models.PROTECT, related_name="review")
    answer_revision = models.PositiveIntegerField()
    """Once the answer or its evidence changes, this verdict no longer counts."""
    accepted = models.BooleanField()
    values = models.JSONField()
    reason = models.TextField(blank=True, max_length=LONG_TEXT)
    reviewer = models.ForeignKey(User, models.PROTECT, related_name="+")
    version = models.PositiveIntegerField(default=0)
    carried_over = models.BooleanField(default=False)
    """Given on the design's last approval, for the same answer and evidence."""
    claim = models.JSONField(null=True, blank=True)
    """The values, explanation and citations that were judged. Null if that was not recorded."""
    in_bulk = models.BooleanField(default=False)
    """Accepted together with the rest of its section."""
    pages_cited = models.PositiveIntegerField(null=True, blank=True)
    pages_opened = models.PositiveIntegerField(null=True, blank=True)
    """Of those cited, by the reviewer before the verdict. Both are null if that was not recorded."""

    def __str__(self) -> str:
        return f"Review of question {self.answer.question} ({self.answer.checklist})"


class FindingStatus(models.TextChoices):
    DRAFT = "draft", "Not sent yet"
    OPEN = "open", "Open"
    ANSWERED = "answered", "Answered"
    CLOSED = "closed", "Closed"


class Severity(models.TextChoices):
    MAJOR = "major", "Major"
    MINOR = "minor", "Minor"
    OBSERVATION = "observation", "Observation"


class Passage(NamedTuple):
    """A place in a case's evidence, with the words that were marked there."""

    evidence: UUID
    page: int
    text: str = ""


class Finding(Record):
    verification = models.ForeignKey(Verification, models.PROTECT, related_name="findings")
    number = models.PositiveIntegerField()
    checklist = models.CharField(max_length=20, blank=True)
    question = models.CharField(max_length=20, blank=True)
    """Empty for a finding on the design as a whole."""
    text = models.TextField(max_length=LONG_TEXT)
    severity = models.CharField(max_length=12, choices=Severity, blank=True)
    due_on = models.DateField(null=True, blank=True)
    passage_evidence = models.ForeignKey(Evidence, models.PROTECT, null=True, blank=True, related_name="+")
    passage_page = models.PositiveIntegerField(null=True, blank=True)
    passage_text = models.TextField(blank=True, max_length=LONG_TEXT)
    """What the reviewer marked in the evidence."""
    raised_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    status = models.CharField(max_length=10, choices=FindingStatus, default=FindingStatus.DRAFT)
    sent_at = models.DateTimeField(null=True, blank=True)
    response = models.TextField(blank=True, max_length=LONG_TEXT)
    closing_reason = models.TextField(blank=True, max_length=LONG_TEXT)
    version = models.PositiveIntegerField(default=0)

    ANSWERED_IN = ("status", "response", "version")

    visible_files: list["FindingFile"]
    """Those that the reader for whom `findings_as_read` loaded it may see."""

    class Meta:
        ordering = ["number"]
        constraints = [
            models.UniqueConstraint(fields=["verification", "number"], name="one_finding_per_number")
        ]

    def __str__(self) -> str:
        return f"Finding {self.number}"

    @property
    def key(self) -> tuple[str, str]:
        return self.checklist, self.question

    @property
    def passage(self) -> Passage | None:
        if self.passage_evidence_id is None or self.passage_page is None:
            return None
        return Passage(self.passage_evidence_id, self.passage_page, self.passage_text)

    @property
    def takes_an_answer(self) -> bool:
        return self.status in (FindingStatus.OPEN, FindingStatus.ANSWERED)

    @property
    def is_overdue(self) -> bool:
        late = self.due_on is not None and self.due_on < timezone.localdate()
        return late and self.status == FindingStatus.OPEN and self.verification.is_under_way


class FindingFile(Record):
    """A document of either party's library that goes with a finding, or with its answer."""

    finding = models.ForeignKey(Finding, models.PROTECT, related_name="files")
    revision = models.ForeignKey(Revision, models.PROTECT, related_name="+")
    name = models.CharField(max_length=255)
    sent_at = models.DateTimeField(null=True, blank=True)
    """Until then, only its author's organisation knows of it."""

    class Meta:
        ordering = ["created_at"]
        constraints = [models.UniqueConstraint(fields=["finding", "revision"], name="once_on_a_finding")]

    def __str__(self) -> str:
        return self.name

    @property
    def answers(self) -> bool:
        return self.revision.organisation_id == self.finding.verification.organisation_id


class Preview(Record):
    """The unsigned draft of a decision, for the approver who asked for it. A new one takes its place."""

    verification = models.ForeignKey(Verification, models.PROTECT, related_name="previews")
    approver = models.ForeignKey(User, models.PROTECT, related_name="+")
    assessment = models.ForeignKey(Assessment, models.PROTECT, related_name="+")
    pdf = models.BinaryField(default=bytes)
    first_page = models.BinaryField(default=bytes)
    """A PNG. Both are empty until a worker has made them."""

    class Meta:
        constraints = [models.UniqueConstraint(fields=["verification", "approver"], name="one_preview_each")]

    def __str__(self) -> str:
        return f"Draft decision on {self.verification.reference}"

    @property
    def job(self) -> Job | None:
        return Job.objects.filter(subject_id=self.pk).first()


class PendingNotice(Record):
    """A change of status whose notice is not signed yet. The row goes once the notice exists."""

    verification = models.ForeignKey(Verification, models.PROTECT, related_name="pending_notices")
    outcome = models.CharField(max_length=20, choices=Change)
    reason = models.TextField()
    signer = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    missions_stand = models.BooleanField(default=False)

    class Meta:
        ordering = ["created_at"]

    def __str__(self) -> str:
        return f"Notice that {self.verification.reference} is {self.outcome}"


class Scenario(Record):
    """Conditions within a design's envelope that its authority publishes, for units to start missions from."""

    TECS = [(tec, f"{text} (TEC {tec})") for tec, text in AIRSPACES.items()]
    MODES = [("vlos", "Within visual line of sight"), ("bvlos", "Beyond visual line of sight")]

    verification = models.ForeignKey(Verification, models.PROTECT, related_name="scenarios")
    name = models.CharField(max_length=120)
    description = models.TextField(max_length=LONG_TEXT, blank=True)
    density_per_km2 = quantity("highest population density overflown (people per km²)", 0, 1e7)
    adjacent_density_per_km2 = quantity("highest density in the adjacent area (people per km²)", 0, 1e7)
    flight_mode = models.CharField("how it is flown", max_length=10, choices=MODES)
    tec = models.PositiveSmallIntegerField("airspace flown in", choices=TECS)
    adjacent_tec = models.PositiveSmallIntegerField("busiest airspace next to it", choices=TECS)
    withdrawn_at = models.DateTimeField(null=True, blank=True, editable=False)

    FIELDS = (
        "name",
        "description",
        "density_per_km2",
        "adjacent_density_per_km2",
        "flight_mode",
        "tec",
        "adjacent_tec",
    )

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name


class RequestStatus(models.TextChoices):
    OPEN = "open"
    ACCEPTED = "accepted"
    DECLINED = "declined"


class VerificationRequest(Record):
    """A unit asks a manufacturer to have an aircraft verified."""

    unit = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    manufacturer = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    authority = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    aircraft = models.CharField(max_length=120)
    need = models.TextField("what you need it for", max_length=LONG_TEXT)
    status = models.CharField(max_length=10, choices=RequestStatus, default=RequestStatus.OPEN)
    reply = models.TextField(blank=True, max_length=LONG_TEXT)
    verification = models.ForeignKey(
        Verification, models.PROTECT, null=True, blank=True, related_name="requests"
    )

    class Meta:
        ordering = ["-created_at"]

    def __str__(self) -> str:
        return f"Request to verify {self.aircraft}"

    def get_absolute_url(self) -> str:
        return reverse("verifications:request", args=[self.pk])
