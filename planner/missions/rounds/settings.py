"""The settings of a `rounds` mission."""

from typing import Annotated, Literal

from planner.missions.settings import Ask, JunctionSettings
from planner.scenario.values import Grain, NotNegative, Positive

Attacker = Literal["full", "local", "none"]
MOST_SHIFT_STEPS = 200_000
SIGHTS = {"full": "Wherever she goes", "local": "Only his target", "none": "Nothing"}


class RoundsSettings(JunctionSettings):
    attacker: Annotated[
        Attacker,
        Ask(
            "Intruder sees",
            "What can an intruder see? He may follow the guard wherever she goes, watch only the place that he is "
            "after, or come blind at any moment. The first is the safe choice.",
            "choice",
            choices=tuple(SIGHTS.items()),
        ),
    ] = "full"
    penalty: Annotated[
        NotNegative,
        Ask(
            "Penalty",
            "What being caught costs him, in the unit of the targets' values. The more it is, the more it pays her "
            "to be unpredictable.",
            "amount",
        ),
    ] = 0
    shift_s: Annotated[
        Positive, Ask("Shift", "How long a round sheet lasts. The plan does not depend on it.", "hours", decides=False)
    ] = 8 * 3600
    step_s: Annotated[
        Grain,
        Ask(
            "Time step",
            "Every walk between two targets is rounded up to whole steps. Shorter ones waste less, and solve slower.",
            "seconds",
            advanced=True,
            order=5,
            follows=True,
        ),
    ] = 60

    @property
    def shift_fault(self) -> str | None:
        """A plan outlives a change of its shift, so drawing a day must ask this too."""
        if self.shift_s > MOST_SHIFT_STEPS * self.step_s:
            return f"a shift may take at most {MOST_SHIFT_STEPS:,} time steps. Shorten it (shift_s)."
        return None
