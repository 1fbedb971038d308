"""The two sources under every decision: the engine, and the part of a nation's policy that it applied."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import uasrisk
from apps.cases.basis import Change, Effect, Source, digest
from apps.cases.models import Case
from apps.decisions.models import Assessment, Decision, Recomputation
from apps.policy import selectors as policies
from apps.policy.models import Policy
from uasrisk.calculators import CALCULATORS
from uasrisk.differences import worse
from uasrisk.inputs import InputError

Recheck = Callable[[Assessment, Policy], Iterable[str]]
"""How a signed assessment would be worse today, under this policy."""


def worse_results(
    assessment: Assessment, policy: Policy, inputs: Mapping[str, Any], *, but: Collection[str] = ()
) -> list[str]:
    """Run the calculators again on these inputs. The fields named in `but` are not compared.

    A stricter policy makes every margin smaller, so under another policy only a changed verdict counts.
    """
    found = []
    for kind, given in inputs.items():
        signed, now = assessment.results[kind], CALCULATORS[kind](given)
        if policy == assessment.policy or "verdict" not in now or now["verdict"] != signed["verdict"]:
            found += worse(kind, signed, now | {name: signed[name] for name in but if name in signed})
    return found


def under(policy: Policy, section: str, inputs: Mapping[str, Any]) -> dict[str, Any]:
    """The calculators' inputs, with this section of a policy in place of the one that they name."""
    values = policy.values.model_dump(mode="json")[section]
    return {
        kind: given | {"policy": values} if "policy" in given else given for kind, given in inputs.items()
    }


@dataclass
class _Rechecked(Source):
    """A change makes an assessment stale. It flags a decision only if the result would now be worse."""

    case: Case
    recheck: Recheck

    def _change(self, news: str, policy: Policy) -> Change:
        decision = Decision.objects.filter(case=self.case).select_related("assessment").first()
        if decision and (findings := self._findings(decision.assessment, policy)):
            return Change(Effect.FLAGGED, " ".join([news, "Its result would now be worse.", *findings]))
        return Change(Effect.STALE, news)

    def _findings(self, assessment: Assessment, policy: Policy) -> list[str]:
        recomputation, _ = Recomputation.objects.get_or_create(
            assessment=assessment,
            engine_version=uasrisk.__version__,
            policy=policy,
            defaults={"findings": lambda: self._recheck(assessment, policy)},
        )
        return list(recomputation.findings)

    def _recheck(self, assessment: Assessment, policy: Policy) -> list[str]:
        try:
            return list(dict.fromkeys(self.recheck(assessment, policy)))
        except InputError as error:
            return [f"It could not be assessed: {error}."]

    def _assessment(self) -> Assessment:
        return self.case.assessments.select_related("policy").latest("created_at")


@dataclass
class Engine(_Rechecked):
    name = "engine"

    def fingerprint(self) -> str:
        return uasrisk.__version__

    def recalled(self) -> str:
        return self._assessment().engine_version

    def change_from(self, then: str) -> Change:
        return self._change("Skycase's calculations have been updated.", self.case.policy)


@dataclass
class PolicySections(_Rechecked):
    sections: Collection[str]
    """Names in `PolicyValues`."""
    name = "policy"

    def watches(self) -> list[str]:
        return [policy_key(self.case.policy.nation)]

    def fingerprint(self) -> str:
        return self._digest(self._current)

    def recalled(self) -> str:
        return self._digest(self._assessment().policy)

    def change_from(self, then: str) -> Change | None:
        if self.recalled() == self.fingerprint():  # An upgrade has added a value, with its default.
            return None
        return self._change("The national policy has changed since the assessment.", self._current)

    @cached_property
    def _current(self) -> Policy:
        return policies.current(self.case.policy.nation)

    def _digest(self, policy: Policy) -> str:
        return digest(policy.values.model_dump(mode="json", include=set(self.sections)))


def policy_key(nation: str) -> str:
    return f"policy of {nation}"


def engine_and_policy(case: Case, sections: Collection[str], recheck: Recheck) -> list[Source]:
    return [PolicySections(case, recheck, sections), Engine(case, recheck)]
