"""Makes plans from strategies, and checks stored ones. Every figure comes from the strategy itself."""

from dataclasses import dataclass, replace

from planner.errors import InputError, WatchbillError
from planner.missions.assessment import Assessment
from planner.missions.registry import KINDS
from planner.network.layout import layout_of
from planner.plans.brief import Brief
from planner.plans.fingerprint import changed, fingerprint, kept_parts
from planner.scenario.model import Scenario
from planner.scenario.results import FINDINGS, Plan
from planner.scenario.values import Json
from planner.version import VERSION


class OutOfDate(InputError):
    """The plan was solved for something else."""


@dataclass(frozen=True)
class Result:
    """A plan together with its assessment."""

    plan: Plan
    assessment: Assessment

    @property
    def objective(self) -> float:
        return self.assessment.figures[KINDS[self.plan.kind].objective]

    @property
    def gap(self) -> float | None:
        """How much better a plan might be, at most. Negative if the bound is untrue."""
        if self.plan.bound is None:
            return None
        return (self.plan.bound - self.objective) * (1 if KINDS[self.plan.kind].maximises else -1)

    @property
    def optimal(self) -> bool:
        return self.gap == 0 and self.assessment.needed in (None, self.plan.guards_bound)

    def beats(self, other: "Result") -> bool:
        if self.assessment.needed != other.assessment.needed:
            return (self.assessment.needed or 0) < (other.assessment.needed or 0)
        sign = 1 if KINDS[self.plan.kind].maximises else -1
        return sign * (self.objective - other.objective) > self.assessment.tolerance

    def bounded(self, bound: float | None) -> "Result":
        """With this bound. One that meets the objective within the rules' tolerance is written as equal."""
        result = replace(self, plan=replace(self.plan, bound=bound))
        if result.gap is not None and abs(result.gap) <= self.assessment.tolerance:
            return replace(self, plan=replace(self.plan, bound=self.objective))
        return result

    def sharing_proof(self, other: "Result") -> "Result":
        """With the tighter of two bounds on the same mission, and what else holds for any of its plans."""
        least = max(self.plan.guards_bound or 0, other.plan.guards_bound or 0) or None
        rated = self.plan if self.plan.post_worth else other.plan
        worth: Json = {"post_worth": rated.post_worth, "post_worth_at_best": rated.post_worth_at_best}
        tradeoff = max(self.plan.tradeoff, other.plan.tradeoff, key=lambda traces: len(traces or ()))
        result = replace(self, plan=replace(self.plan, guards_bound=least, tradeoff=tradeoff, **worth))
        shared = result.bounded(other.plan.bound if self.assessment.needed == other.assessment.needed else None)
        return shared if shared.gap is not None and (self.gap is None or 0 <= shared.gap < self.gap) else result


def score(brief: Brief, strategy: Json, method: str) -> Result:
    """A new plan, with no bound yet."""
    try:
        assessment = brief.kind.assess(brief.scenario, brief.settings, strategy)
    except InputError as error:
        raise WatchbillError(f"the solver made a plan that breaks a rule, so it was dropped: {error}") from error
    plan = Plan(mission=brief.mission.id, kind=brief.kind.name, method=method, version=VERSION, strategy=strategy)
    return _stamped(brief, plan, assessment)


def verify(scenario: Scenario, plan: Plan) -> Result:
    """A stored plan, re-scored. It is an error if it breaks a rule or was solved for something else."""
    brief = Brief.of(scenario, plan.mission)
    if plan.kind != brief.kind.name:
        raise OutOfDate(f"the plan is of kind {plan.kind!r}, but {brief.subject} is of kind {brief.kind.name!r}")
    if plan.fingerprint not in (None, fingerprint(brief)):
        raise OutOfDate(f"the plan is out of date: {changed(brief, plan.parts)} since it was solved. Solve again.")
    assessment = brief.kind.assess(scenario, brief.settings, plan.strategy)
    # With no fingerprint nothing ties a proof to this scenario, and one that the plan beats is untrue.
    unfounded: Json = {} if plan.fingerprint else dict.fromkeys(("bound", *FINDINGS))
    if (plan.guards_bound or 0) > (assessment.needed or 0):
        unfounded["guards_bound"] = None
    plan = replace(plan, **unfounded)
    result = _stamped(brief, plan, assessment).bounded(plan.bound)
    return result.bounded(None) if (result.gap or 0) < 0 else result


def assess(scenario: Scenario, plan: Plan) -> Assessment:
    """What an attacker expects against a plan, worked out from its strategy alone."""
    return verify(scenario, plan).assessment


def _stamped(brief: Brief, plan: Plan, assessment: Assessment) -> Result:
    own = brief.kind.own_plane
    stamps: Json = {
        "fingerprint": fingerprint(brief),
        "parts": kept_parts(brief),
        "plane": (own(brief.scenario, brief.settings) if own else layout_of(brief.scenario).plane).proj,
    }
    stamps.update(assessment.figures, estimate=assessment.estimate)
    return Result(replace(plan, **stamps), assessment)
