"""Numbers and angles as people and spreadsheets write them."""

import math
import re
import unicodedata

PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")
GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(?P<by>[., '’])\d{3}((?P=by)\d{3})*(?P<rest>(?!(?P=by))[.,]\d*)?")
PART = r"(\d+(?:[.,]\d+)?)"
ANGLE = re.compile(
    rf"([NSEW+-]?)\s*{PART}\s*(?:[°ºod:\s]\s*(?:{PART}\s*(?:['′’´m:\s]\s*(?:{PART}\s*(?:\"|″|”|''|′′|s)?)?)?)?)?\s*([NSEW]?)"
)
BLANKS = {"", "-", "–", "—", "na", "n/a", "#n/a", "null", "none"}


def is_blank(cell: object) -> bool:
    return cell is None or (isinstance(cell, str) and cell.strip().lower() in BLANKS)


def number(cell: object, decimal_mark: str | None = None) -> float:
    """Raises ValueError with the cause. `decimal_mark` settles whether 1,234 is near one or a thousand."""
    if isinstance(cell, bool) or not isinstance(cell, str | int | float):
        raise ValueError("is not a number")
    text = _tidy("".join(c for c in str(cell) if unicodedata.category(c) != "Sc"))
    if isinstance(cell, str) and (grouped := GROUPED.fullmatch(text)):
        by = grouped["by"]
        surely = by not in ".," or grouped["rest"] or text.count(by) > 1
        if not surely and decimal_mark is None and by == ",":
            raise ValueError("could hold a decimal comma or a thousands mark; write it without the comma")
        if surely or (decimal_mark or ".") != by:
            text = text.replace(by, "")
    text = text.replace(",", ".")
    if not PLAIN.fullmatch(text) or not math.isfinite(float(text)):
        raise ValueError("is not a finite number")
    return float(text)


def degrees(cell: str) -> float:
    """Decimal degrees, or degrees, minutes and seconds, with a sign or a compass letter."""
    text = _tidy(cell)
    if PLAIN.fullmatch(plain := text.replace(",", ".")) and math.isfinite(float(plain)):
        return float(plain)
    if not (match := ANGLE.fullmatch(text) or ANGLE.fullmatch(text.upper())):
        raise ValueError("is not a coordinate")
    before, *parts, after = match.groups()
    whole, minutes, seconds = (float((part or "0").replace(",", ".")) for part in parts)
    if max(minutes, seconds) > 60:
        raise ValueError("has more than 60 minutes or seconds")
    return (whole + minutes / 60 + seconds / 3600) * (-1 if {before, after} & {"-", "S", "W"} else 1)


def shown_decimal_mark(cell: str) -> str | None:
    """The decimal mark that a cell leaves no doubt about."""
    text = _tidy(cell)
    if grouped := GROUPED.fullmatch(text):
        return grouped["rest"][0] if grouped["rest"] else None
    match = re.fullmatch(r"[+-]?\d*([.,])\d+", text)
    return match[1] if match else None


def _tidy(text: str) -> str:
    return " ".join(text.replace("−", "-").replace("–", "-").split()).removeprefix("'")
