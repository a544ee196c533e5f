"""What else a planner may ask about an alarm plan."""

from collections.abc import Mapping

from planner.missions.alarm.settings import COORDINATIONS, AlarmSettings
from planner.missions.assessment import Assessment
from planner.missions.kind import Study
from planner.scenario.results import Plan
from planner.scenario.values import Json

BEST: Json = {"method": None, "options": None}


def _other_coordinations(settings: AlarmSettings, assessment: Assessment) -> dict[str, Json]:
    posts = {"posts": list(assessment.posts), "guards": None}
    others = [name for name in COORDINATIONS if name != settings.coordination]
    return {name: BEST | posts | {"coordination": name} for name in others}


def _side_by_side(settings: AlarmSettings, own: Plan, others: Mapping[str, Plan]) -> Json:
    plans = {settings.coordination: own, **others}
    figures = {name: (plans[name].attacker_utility, plans[name].bound) for name in COORDINATIONS}
    return {"coordinations": {name: tuple(f for f in pair if f is not None) for name, pair in figures.items()}}


def _every_post(settings: AlarmSettings, assessment: Assessment) -> dict[str, Json]:
    return {"rated": BEST | {"posts": None, "guards": 1, "coordination": None, "options": {"every_post": True}}}


def _worth(settings: AlarmSettings, own: Plan, others: Mapping[str, Plan]) -> Json:
    return {name: getattr(others["rated"], name) for name in ("post_worth", "post_worth_at_best")}


STUDIES = {
    "coordinations": Study("Compare teamwork", _other_coordinations, _side_by_side),
    "post_worth": Study("Rate every post", _every_post, _worth),
}
