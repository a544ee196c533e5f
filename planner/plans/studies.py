"""Answers a further question about a plan, by solving variants of its mission."""

from collections.abc import Callable
from dataclasses import replace

from planner.plans.brief import Brief
from planner.plans.isolated import SolverDied, solve_isolated
from planner.plans.running import Request
from planner.plans.scoring import Result
from planner.scenario import edits
from planner.scenario.model import Scenario
from planner.solving.budget import Budget


def study(scenario: Scenario, result: Result, name: str, budget: Budget, tell: Callable[[str], object]) -> Result:
    """The same plan, with what was found."""
    brief = Brief.of(scenario, result.plan.mission)
    asked, plans = brief.kind.studies[name], {}
    variants = asked.variants(brief.settings, result.assessment)
    for done, (label, changes) in enumerate(variants.items()):
        request = Request(
            edits.put(scenario, "missions", edits.with_settings(brief.mission, **changes)), brief.mission.id
        )
        share = budget.part(1 / (len(variants) - done))
        try:
            plans[label] = solve_isolated(request, share, lambda stage, _: tell(stage), polite=True).plan
        except SolverDied as error:
            # Its last plan is of the variant, and must not be taken for the mission's.
            error.result = None
            raise
    return replace(result, plan=replace(result.plan, **asked.findings(brief.settings, result.plan, plans)))
