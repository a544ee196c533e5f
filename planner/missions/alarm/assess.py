"""Scores a strategy by the mission's rules alone. It shares no logic with the solvers that it checks."""

from collections import defaultdict

from planner.missions.alarm.rules import Rules, read_groups
from planner.missions.alarm.settings import AlarmSettings, tolerance
from planner.missions.assessment import Assessment, Exposure, Measure, Words
from planner.scenario.model import Scenario
from planner.scenario.values import Json

WORDS = Words(
    unguarded="no guards",
    unhelped="No guard comes to {} in time",
    helped="where one does",
    covered="Stopped",
    coverage="A guard stops {} of attacks",
    routine="Always answering a sensor in its likeliest way would give him {}.",
    paper="Cards",
    papers="Response cards for the guards",
)


def assess(scenario: Scenario, settings: AlarmSettings, strategy: Json) -> Assessment:
    rules = Rules(scenario, settings)
    posts = rules.posts(strategy.get("posts"))
    answers = {s: read_groups(settings, strategy.get("responses"), s, len(posts)) for s in rules.signals}
    rules.check_routes(
        (posts[guard], route)
        for groups in answers.values()
        for group in groups
        for _, routes in group.lottery
        for guard, route in zip(group.guards, routes, strict=True)
    )
    missed, by_habit = dict.fromkeys(rules.targets, 0.0), dict.fromkeys(rules.targets, 0.0)
    for sensor, groups in answers.items():
        passed_by, habit = dict(rules.signals[sensor]), set[str]()
        for group in groups:
            listed = defaultdict[str, float](float)
            for chance, routes in group.lottery:
                for id in set().union(*routes):
                    listed[id] += chance
            for id in listed.keys() & passed_by.keys():
                passed_by[id] *= max(0.0, 1 - listed[id])
            habit.update(*max(group.lottery, key=lambda draw: draw[0])[1])
        for id, chance in rules.signals[sensor].items():
            missed[id] += passed_by[id]
            by_habit[id] += chance * (id not in habit)

    exposures = tuple(
        Exposure(id, target.label, target.value * missed[id], target.value, max(0.0, round(1 - missed[id], 12)))
        for id, target in rules.targets.items()
    )
    unwatched = tuple(Exposure(one.id, one.label, one.value, one.value, 0.0) for one in settings.unwatched(scenario))
    exposures += unwatched
    level = max(exposure.utility for exposure in exposures)
    hair = tolerance(level, max(exposure.unguarded for exposure in exposures))
    return Assessment(
        figures={"attacker_utility": level},
        # Among equal targets, name the most valuable: it says most to a planner.
        attacked=max((e for e in exposures if e.utility >= level - hair), key=lambda e: e.unguarded),
        exposures=exposures,
        routine=max(
            [one.value * by_habit[id] for id, one in rules.targets.items()] + [one.utility for one in unwatched]
        ),
        measure=Measure("Attacker expects", 1),
        tolerance=hair,
        words=WORDS._replace(rivals=" from these posts") if settings.posts else WORDS,
        posts=tuple(posts),
        needed=len(posts) if settings.fewest else None,
    )
