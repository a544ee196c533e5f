"""A plan's settings, and what it achieves at each target, as words for a table."""

from collections.abc import Iterator
from typing import Any

from planner import wording
from planner.missions.assessment import Assessment, Exposure, Words
from planner.missions.settings import Ask
from planner.network.layout import layout_of
from planner.network.survey import place_name
from planner.plans.brief import Brief
from planner.scenario.model import Scenario
from planner.wording import Lengths

MOST_NAMED = 30


def titles(words: Words, swept: bool) -> tuple[str, str, str]:
    return words.target.capitalize(), *(("Vehicle", "Minutes") if swept else (words.covered, "He expects"))


def figures(assessment: Assessment, exposure: Exposure) -> tuple[float, float]:
    """Under the last two `titles`."""
    if assessment.workload:
        return assessment.workload.passes[exposure.target]
    stays = assessment.stays
    return (stays and stays.by_target[exposure.target].gap_s) or exposure.coverage, exposure.utility


def cells(assessment: Assessment, exposure: Exposure) -> tuple[str, str, str]:
    first, second = figures(assessment, exposure)
    if assessment.workload:
        return exposure.name, str(first + 1), f"{second / 60:,.1f}"
    return exposure.name, (wording.duration if assessment.stays else wording.percent)(first), wording.number(second)


def settings_words(brief: Brief, lengths: Lengths) -> Iterator[tuple[str, str]]:
    """The label and value of each setting that has one. The method is left out: a plan names its own."""
    for name, ask in brief.settings.asks().items():
        value = getattr(brief.settings, name)
        if ask.input not in ("text", "object") and value not in (None, (), {}):
            yield ask.label, _value_words(brief.scenario, ask, value, lengths)


def _value_words(scenario: Scenario, ask: Ask, value: Any, lengths: Lengths) -> str:
    if ask.group:
        ids, known = [value] if ask.input == "id" else list(value), getattr(scenario, ask.group)
        names = {item.id: item.label for item in known if ask.group != "nodes"}
        layout = layout_of(scenario)
        found = [names.get(id) or place_name(layout, layout.node_index[id]) or id for id in ids]
        if ask.input == "chances":
            found = [f"{name} ({wording.percent(value[id])})" for name, id in zip(found, ids, strict=True)]
        return wording.some(found, MOST_NAMED)
    return _plain_words(ask, value, lengths)


def amount(ask: Ask, value: float, lengths: Lengths) -> str:
    """A number with its unit."""
    noun = ask.label.lower().removesuffix("s")
    return wording.count(int(value), noun) if ask.input == "count" else _plain_words(ask, value, lengths)


def _plain_words(ask: Ask, value: Any, lengths: Lengths) -> str:
    match ask.input:
        case "hours" | "minutes" | "seconds":
            return wording.span(value) if value >= 60 else wording.duration(value)
        case "metres":
            return f"{wording.number(value / lengths.small_m)} {lengths.small}"
        case "speed":
            return f"{wording.number(1000 * value / lengths.large_m)} {'km/h' if lengths == wording.METRIC else 'mph'}"
        case "boat_speed":
            return wording.knots(value / 3.6)
        case "shares":
            return ", ".join(map(wording.percent, value))
        case "choice":
            return dict(ask.choices)[value]
    return value if isinstance(value, str) else wording.number(value)
