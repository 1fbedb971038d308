from functools import cached_property

from cryptography import x509
from cryptography.hazmat.primitives import hashes
from django.conf import settings
from django.db import models
from django.urls import reverse

from apps.accounts.models import Organisation, User
from apps.cases.models import Case
from apps.core.models import Record, VerbatimJSONField, append_only
from apps.policy.models import Policy


class Assessment(Record):
    """One run of the engine on a case. Inputs and results are keyed by calculator."""

    case = models.ForeignKey(Case, models.PROTECT, related_name="assessments")
    case_revision = models.PositiveIntegerField()
    policy = models.ForeignKey(Policy, models.PROTECT, related_name="+")
    engine_version = models.CharField(max_length=30)
    inputs = VerbatimJSONField()
    results = VerbatimJSONField()
    basis = VerbatimJSONField(default=dict)
    """By source, the fingerprint of each thing that the case then relied on."""
    terms = VerbatimJSONField(default=dict)
    """The `limits` and the `cautions` that stand beside the verdict, as sentences."""

    class Meta:
        ordering = ["-created_at"]
        triggers = append_only()

    def __str__(self) -> str:
        return f"Assessment of {self.case.reference} at revision {self.case_revision}"


class Recomputation(Record):
    """How a signed assessment would be worse under a later engine or policy. It is kept to save the work."""

    assessment = models.ForeignKey(Assessment, models.PROTECT, related_name="+")
    engine_version = models.CharField(max_length=30)
    policy = models.ForeignKey(Policy, models.PROTECT, related_name="+")
    findings = VerbatimJSONField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["assessment", "engine_version", "policy"], name="recomputed_once")
        ]

    def __str__(self) -> str:
        return f"{self.assessment}, by engine {self.engine_version}"


class SigningKey(Record):
    """An organisation signs with its newest key. Older ones stay, to check what they signed."""

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="signing_keys")
    certificates = models.TextField()
    """PEM: the key's own certificate, then its issuers'."""
    encrypted_key = models.TextField(blank=True)
    token_label = models.CharField(max_length=200, blank=True, default="")
    """In place of an encrypted key: the label of one that stays in the PKCS#11 token."""
    generated = models.BooleanField()

    class Meta:
        ordering = ["-created_at"]
        triggers = append_only()

    def __str__(self) -> str:
        return self.certificate.subject.rfc4514_string()

    @cached_property
    def certificate(self) -> x509.Certificate:
        return x509.load_pem_x509_certificates(self.certificates.encode())[0]

    @property
    def fingerprint(self) -> str:
        return self.certificate.fingerprint(hashes.SHA256()).hex()


class Outcome(models.TextChoices):
    APPROVED = "approved"
    AUTHORISED = "authorised"
    CLEARED = "cleared"
    REFUSED = "refused"


class Change(models.TextChoices):
    """What a notice does to a decision."""

    SUSPENDED = "suspended"
    REINSTATED = "reinstated"
    REVOKED = "revoked"
    EXPIRED = "expired"
    SUPERSEDED = "superseded"


class SignedDocument(Record):
    """It exists only together with its signed file."""

    number = models.CharField(max_length=80, unique=True)
    reason = models.TextField(blank=True)
    issuer = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    key = models.ForeignKey(SigningKey, models.PROTECT, related_name="+")
    issued_at = models.DateTimeField()
    file = models.FileField(max_length=200)
    sha256 = models.CharField(max_length=64)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.number

    @property
    def issuer_name(self) -> str:
        """As it was signed, whatever has been corrected since."""
        return self.issuer.name_at(self.issued_at)

    @property
    def filename(self) -> str:
        return f"{self.number.replace('/', '_')}.pdf"


class Decision(SignedDocument):
    case = models.OneToOneField(Case, models.PROTECT, related_name="decision")
    outcome = models.CharField(max_length=20, choices=Outcome)
    conditions = models.TextField(blank=True)
    """One on each line."""
    valid_until = models.DateField(null=True, blank=True)
    assessment = models.ForeignKey(Assessment, models.PROTECT, related_name="+")
    signer = models.ForeignKey(User, models.PROTECT, related_name="+")

    class Meta:
        triggers = append_only()

    @property
    def signer_name(self) -> str:
        """As it was signed, whatever has been corrected since."""
        return self.signer.name_at(self.issued_at)

    @property
    def condition_list(self) -> list[str]:
        return [line.strip() for line in self.conditions.splitlines() if line.strip()]

    @property
    def status_address(self) -> str:
        return f"{settings.SITE_ADDRESS}{reverse('decisions:status', args=[self.pk])}"


class Notice(SignedDocument):
    """A decision is never edited: a notice says what has become of it."""

    decision = models.ForeignKey(Decision, models.PROTECT, related_name="notices")
    outcome = models.CharField(max_length=20, choices=Change)
    effective_at = models.DateTimeField()
    signer = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    """Empty when nobody chose it: the date passed, or a component lost its verification."""
    missions_stand = models.BooleanField(default=False)
    """Those already authorised do, because a renewal on the same terms takes the decision's place."""

    class Meta:
        ordering = ["issued_at"]
        triggers = append_only()
