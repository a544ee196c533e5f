"""Colours, by what they are for. The values are in resources/themes.json."""

import json
from dataclasses import dataclass
from functools import cache

from PySide6.QtGui import QColor

import resources


@dataclass(frozen=True, eq=False)
class Theme:
    window: QColor
    base: QColor
    line: QColor
    text: QColor
    muted: QColor
    accent: QColor
    on_accent: QColor
    good: QColor
    warning: QColor
    error: QColor
    land: QColor
    water: QColor
    park: QColor
    building: QColor
    street: QColor
    casing: QColor
    main_street: QColor
    main_casing: QColor
    street_name: QColor
    traced: QColor
    sensor: QColor
    lane: QColor
    shades: tuple[QColor, ...]
    units: tuple[QColor, ...]

    def unit(self, index: int) -> QColor:
        return self.units[index % len(self.units)]

    def shade(self, share: float) -> QColor:
        """From what tempts an attacker least (0) to most (1)."""
        place = min(1.0, max(0.0, share)) * (len(self.shades) - 1)
        below = min(int(place), len(self.shades) - 2)
        return blended(self.shades[below + 1], self.shades[below], place - below)


@cache
def theme_named(name: str) -> Theme:
    raw = json.loads((resources.FOLDER / "themes.json").read_text(encoding="utf-8"))[name]
    shades, units = (tuple(map(QColor, raw.pop(key))) for key in ("shades", "units"))
    return Theme(shades=shades, units=units, **{key: QColor(value) for key, value in raw.items()})


def faded(colour: QColor, opacity: float) -> QColor:
    result = QColor(colour)
    result.setAlphaF(opacity)
    return result


def blended(colour: QColor, ground: QColor, share: float) -> QColor:
    """Opaque, so that a street painted twice is no darker."""
    red, green, blue = (
        round(share * getattr(colour, c)() + (1 - share) * getattr(ground, c)()) for c in ("red", "green", "blue")
    )
    return QColor(red, green, blue)
