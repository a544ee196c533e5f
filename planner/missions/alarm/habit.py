"""Guards at the posts that were clicked, who always answer a sensor in the same way; and a plan with more guards."""

from functools import cache

from planner.arrays import Floats
from planner.missions.alarm.settings import AlarmSettings
from planner.missions.alarm.signals import signals
from planner.missions.habit import Habit, Pick, always
from planner.missions.lottery import widened
from planner.network.graph import Graph
from planner.network.layout import layout_of
from planner.scenario.model import Scenario
from planner.scenario.values import Json

HINT = (
    "Click the junction where each guard waits. On an alarm they run, always in the same way, to the most valuable "
    "targets that they can reach in time."
)


def _strategy(scenario: Scenario, settings: AlarmSettings, units: list[list[Pick]]) -> tuple[Json, Json]:
    layout, posts = layout_of(scenario), [pick.id for pick in units[0]]
    graph, targets = Graph.of(layout, settings.speed_kmh, settings.closed), settings.chosen_targets(scenario)
    limit_s, responses = max(map(settings.attack_s, targets)), {}

    @cache
    def times_from(node: str | None) -> Floats:
        return graph.times_within(layout.node_index[node or ""], limit_s)

    for sensor, watched in signals(scenario, settings).items():
        routes, standing = [list[str]() for _ in posts], [(0.0, post) for post in posts]
        for target in sorted((one for one in targets if one.id in watched), key=lambda one: -one.value):
            node = layout.node_index[target.node or ""]
            comes_s, guard = min((time_s + times_from(at)[node], guard) for guard, (time_s, at) in enumerate(standing))
            if comes_s <= settings.attack_s(target):
                routes[guard].append(target.id)
                standing[guard] = comes_s, target.node or ""
        responses[sensor] = [{"guards": list(range(len(posts))), "lottery": always(routes)}]
    return {"posts": posts, "guards": None, "coordination": "full"}, {"posts": posts, "responses": responses}


HABIT = Habit(("nodes",), HINT, lambda settings: ["Posts"], _strategy)


def carry(scenario: Scenario, settings: AlarmSettings, strategy: Json) -> Json:
    """Each further guard waits at a junction of her own, and stays there."""
    posts, wanted = strategy["posts"], settings.guards or len(strategy["posts"])
    more = [node.id for node in scenario.nodes[:wanted] if node.id not in posts][: max(0, wanted - len(posts))]
    added = range(len(posts), len(posts) + len(more))

    def grown(groups: list[Json]) -> list[Json]:
        if settings.coordination != "full":
            return [*groups, *({"guards": [guard], "lottery": always([[]])} for guard in added)]
        lottery = widened(groups[0]["lottery"], added.stop, idle=True)
        return [{"guards": [*groups[0]["guards"], *added], "lottery": lottery}]

    return {"posts": [*posts, *more], "responses": {id: grown(groups) for id, groups in strategy["responses"].items()}}
