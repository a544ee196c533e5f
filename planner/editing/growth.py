"""How the loss at a target grows while an intruder stays, as three usual shapes of its `loss_rate`."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from planner.scenario import edits
from planner.scenario.items import Target
from planner.scenario.model import Scenario


class Growth(NamedTuple):
    terms: tuple[float, ...]
    """The `loss_rate` of a target of value 1."""
    meaning: str


GROWTHS = {
    "steady": Growth((1,), "Every minute costs the target's value, as with theft."),
    "growing": Growth(
        (1, 0.1), "The tenth minute costs twice the value, and the twentieth three times, as with a leak."
    ),
    "fast-growing": Growth(
        (1, 0.2, 0.01), "The tenth minute costs four times the value, and the twentieth nine times, as with a fire."
    ),
}


def growth_of(target: Target) -> str | None:
    """None for a rate of its own."""
    for name, (terms, _) in GROWTHS.items():
        if len(terms) == len(target.rates) and all(
            abs(rate - target.value * term) <= 1e-9 * rate for rate, term in zip(target.rates, terms, strict=True)
        ):
            return name
    return None


def rate_for(growth: str, value: float) -> tuple[float, ...] | None:
    return None if growth == "steady" else scaled(GROWTHS[growth].terms, value)


def scaled(terms: Iterable[float], factor: float) -> tuple[float, ...]:
    return tuple(float(f"{term * factor:.12g}") for term in terms)


def set_growth(scenario: Scenario, targets: Iterable[Target], growth: str) -> Scenario:
    changed = [replace(one, loss_rate=rate_for(growth, one.value)) for one in targets if growth_of(one) != growth]
    return edits.put(scenario, "targets", *changed) if changed else scenario
