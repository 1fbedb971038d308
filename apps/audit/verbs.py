from django.db import models


class Verbs(models.TextChoices):
    """An app with events of its own lists them in a subclass, in its `verbs.py`."""


class Verb(Verbs):
    ORGANISATION_CREATED = "organisation.created"
    INVITATION_SENT = "invitation.sent"
    INVITATION_REVOKED = "invitation.revoked"
    INVITATION_ACCEPTED = "invitation.accepted"
    ROLES_CHANGED = "member.roles_changed"
    TOKEN_CREATED = "token.created"
    TOKEN_REVOKED = "token.revoked"
    SIGNING_KEY_INSTALLED = "signing_key.installed"
    POLICY_PUBLISHED = "policy.published"
    TRAIL_EXPORTED = "trail.exported"

    CONFIGURATION_CREATED = "configuration.created"
    CONFIGURATION_CHANGED = "configuration.changed"
    CONFIGURATION_FROZEN = "configuration.frozen"

    ANSWER_SAVED = "answer.saved"
    ANSWERS_CARRIED_OVER = "answers.carried_over"
    EVIDENCE_UPLOADED = "evidence.uploaded"
    EVIDENCE_ATTACHED = "evidence.attached"
    EVIDENCE_DETACHED = "evidence.detached"
    EVIDENCE_DOWNLOADED = "evidence.downloaded"

    VERIFICATION_REQUESTED = "verification.requested"
    REQUEST_ACCEPTED = "request.accepted"
    REQUEST_DECLINED = "request.declined"
    VERIFICATION_STARTED = "verification.started"
    VERIFICATION_SUBMITTED = "verification.submitted"
    VERIFICATION_WITHDRAWN = "verification.withdrawn"
    REVIEW_STARTED = "review.started"
    QUESTION_REVIEWED = "question.reviewed"
    FINDING_RAISED = "finding.raised"
    FINDING_ANSWERED = "finding.answered"
    FINDING_CLOSED = "finding.closed"
    INFORMATION_REQUESTED = "information.requested"
    INFORMATION_PROVIDED = "information.provided"
    VERIFICATION_RECOMMENDED = "verification.recommended"
    DATA_SHEET_RELEASED = "data_sheet.released"

    MISSION_CREATED = "mission.created"
    MISSION_DESCRIBED = "mission.described"
    MISSION_SUBMITTED = "mission.submitted"
    MISSION_COMPLETED = "mission.completed"
    MISSION_CANCELLED = "mission.cancelled"

    ASSESSMENT_REQUESTED = "assessment.requested"
    CASE_ASSESSED = "case.assessed"
    CASE_RETURNED = "case.returned"
    SIGNATURE_REQUESTED = "signature.requested"
    DECISION_ISSUED = "decision.issued"
    DECISION_DOWNLOADED = "decision.downloaded"
