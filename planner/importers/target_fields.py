"""Reads a target's name, value and other fields from a feature's columns."""

import re
from collections.abc import Iterable

from planner import wording
from planner.errors import InputError
from planner.importers import numbers
from planner.importers.features import Feature, Layer, key
from planner.importers.summary import Summary
from planner.scenario.values import Json

NAMES = ("name", "title", "label", "nome", "nombre", "nom", "site", "place", "address")
CONTROLS = re.compile(r"\x1b\[[\d;]*m|[\x00-\x1f\x7f]")
NUMBERS = ("attack_time_s", "attacker_penalty", "defender_loss", "defender_reward")


class TargetFields:
    def __init__(self, layer: Layer, value_column: str | None) -> None:
        self._layer = layer
        self._name = next((name for name in NAMES if name in layer.columns), None)
        self.value = key(value_column) if value_column else "value" if "value" in layer.columns else None
        if value_column and self.value not in layer.columns:
            raise InputError(
                f"there is no column {value_column!r}. {wording.choices(value_column, layer.columns.values())}"
            )

    def valued(self, features: Iterable[Feature], summary: Summary) -> list[float]:
        """Each feature's value, which is 0 for those that are left out."""
        values = []
        for feature in features:
            value = 1.0 if self.value is None else self._number(feature, self.value)
            if value is not None and value < 0:
                raise InputError(
                    f"{feature.where}: {self._layer.columns[self.value or '']} must be above 0, not {value:g}"
                )
            if not value:
                summary.leave_out(self.called(feature), "with a blank value" if value is None else "with a value of 0")
            values.append(value or 0.0)
        return values

    def others(self, feature: Feature) -> Json:
        """The target's fields beside its place and its value."""
        found: Json = {name: self._number(feature, name) for name in NUMBERS}
        found |= {"id": self._text(feature, "id"), "name": self._text(feature, self._name)}
        found["instructions"] = self._text(feature, "instructions")
        if isinstance(feature.fields.get("loss_rate"), list):
            found["loss_rate"] = feature.fields["loss_rate"]
        elif rate := self._text(feature, "loss_rate"):
            terms = rate.strip("[] ").replace(";", " ").replace(", ", " ").split()
            found["loss_rate"] = [
                self._number(feature._replace(fields={"loss_rate": term}), "loss_rate") for term in terms
            ]
        return found

    def called(self, feature: Feature) -> str:
        name = self._text(feature, self._name)
        return f"{feature.where} ({name})" if name else feature.where

    def _text(self, feature: Feature, column: str | None) -> str | None:
        cell = feature.fields.get(column or "")
        return None if cell is None else " ".join(CONTROLS.sub(" ", str(cell)).split()) or None

    def _number(self, feature: Feature, column: str) -> float | None:
        if numbers.is_blank(cell := feature.fields.get(column)):
            return None
        try:
            return numbers.number(cell, self._layer.decimal_mark)
        except ValueError as error:
            raise InputError(f"{feature.where}: {self._layer.columns[column]} {cell!r} {error}") from error
