"""The mission as it was sent, under the host's policy and the host's view of its verification."""

from dataclasses import replace
from typing import Any

from apps.cases.models import Sheet
from apps.checklists import selectors as checklists
from apps.crossborder.models import Referral
from apps.missions import musra, sora
from uasrisk.musra.scenario import MissionInputs
from uasrisk.musra.scores import p_cat
from uasrisk.sora.mission import SoraMissionInputs, compliance_checklist


def sheets(referral: Referral) -> list[Sheet]:
    """Abroad, the operational checklist needs evidence too (MUSRA C.2)."""
    sent, found = referral.sent["inputs"], []
    if musra.CALCULATOR in sent:
        found += musra.sheets_for(MissionInputs.parse(sent[musra.CALCULATOR]), referral)
    if sora.CALCULATOR in sent:
        found.append(Sheet(compliance_checklist(SoraMissionInputs.parse(sent[sora.CALCULATOR])), {}))
    return [replace(sheet, needs_evidence=True) for sheet in found]


def inputs(referral: Referral) -> dict[str, Any]:
    """By calculator."""
    sent, entries, result = referral.sent["inputs"], checklists.entries(referral), {}
    if musra.CALCULATOR in sent:
        ruled = sent[musra.CALCULATOR] if referral.recognised else _unverified(sent[musra.CALCULATOR])
        result[musra.CALCULATOR] = ruled | {
            "answers": musra.answers_in(entries),
            "policy": referral.policy.document["musra"],
        }
    if sora.CALCULATOR in sent:
        result[sora.CALCULATOR] = sent[sora.CALCULATOR] | sora.answers_in(entries)
    return result


def _unverified(sent: dict[str, Any]) -> dict[str, Any]:
    """Without recognition, nothing that the home authority verified counts."""
    others = sent["other_uas"]
    return sent | {
        "aircraft": sent["aircraft"] | {"reduced_impact_speed_mps": None, "terminal_speed_mps": None},
        "dis": 0,
        "cs": 0,
        "domain_scores": [0] * len(sent["domain_scores"]),
        "verified_daa_tcr": 1,
        "verified_for_bvlos": False,
        "other_uas": others and others | {"worst_p_cat": p_cat(0)},
    }
