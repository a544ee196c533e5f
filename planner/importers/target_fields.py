"""Reads a target's name, value and other fields from a feature's columns."""

from collections.abc import Iterable

from planner.errors import InputError
from planner.importers.columns import Columns, called, text
from planner.importers.features import Feature
from planner.importers.measures import SECONDS_PER
from planner.importers.summary import Summary
from planner.scenario.values import LARGEST, Json

ATTACK_TIMES = tuple(f"attack_time_{unit}" for unit in SECONDS_PER)
NUMBERS = ("attacker_penalty", "defender_loss", "defender_reward")


class TargetFields:
    def __init__(self, columns: Columns, counted: bool) -> None:
        """`counted` features are worth 1 each, unless a column of values is asked for by name."""
        self._columns = columns
        self._texts = {meaning: columns.find(meaning) for meaning in ("id", "name", "instructions")}
        self._numbers = {name: columns.find(name, (name,)) for name in NUMBERS}
        self._attack_time = columns.find("attack_time_s", ATTACK_TIMES)
        self._loss_rate = columns.find("loss_rate", ("loss_rate",))
        self.value = columns.find("value", () if counted else None)

    def valued(self, features: Iterable[Feature], summary: Summary) -> list[float]:
        """Each feature's value, which is 0 for those that are left out."""
        values = []
        for feature in features:
            value = 1.0 if self.value is None else self._columns.number(feature, self.value)
            if value is not None and value < 0:
                raise InputError(f"{feature.where}: {self._columns.title(self.value)} must be above 0, not {value:g}")
            if value is not None and value > LARGEST:
                title = self._columns.title(self.value)
                raise InputError(f"{feature.where}: {title} must be at most {LARGEST:g}, not {value:g}")
            if not value:
                summary.leave_out(self.called(feature), "with a blank value" if value is None else "with a value of 0")
            values.append(value or 0.0)
        return values

    def others(self, feature: Feature) -> Json:
        """The target's fields beside its place and its value."""
        found: Json = {name: self._columns.number(feature, column) for name, column in self._numbers.items()}
        found |= {meaning: text(feature, column) for meaning, column in self._texts.items()}
        unit = (self._attack_time or "").rpartition("_")[2]
        if (time := self._columns.number(feature, self._attack_time, unit=unit)) is not None:
            found["attack_time_s"] = time * SECONDS_PER[unit]
        if isinstance(feature.fields.get("loss_rate"), list):
            found["loss_rate"] = feature.fields["loss_rate"]
        elif rate := text(feature, self._loss_rate):
            terms = rate.strip("[] ").replace(";", " ").replace(", ", " ").split()
            found["loss_rate"] = [self._columns.number(feature, "loss_rate", term) for term in terms]
        return found

    def called(self, feature: Feature) -> str:
        return called(feature, self._texts["name"])
