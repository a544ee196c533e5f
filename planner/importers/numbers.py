"""Numbers and angles as people and spreadsheets write them."""

import math
import re
import unicodedata
from collections.abc import Iterable

PLAIN = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?")
GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(?P<by>[., '’])\d{3}((?P=by)\d{3})*(?P<rest>(?!(?P=by))[.,]\d*)?")
PART = r"(\d+(?:[.,]\d+)?)"
ANGLE = re.compile(
    rf"([NSEW+-]?)\s*{PART}\s*(?:[°ºod:\s]\s*(?:{PART}\s*(?:['′’´m:\s]\s*(?:{PART}\s*(?:\"|″|”|''|′′|s)?)?)?)?)?\s*([NSEW]?)"
)
BLANKS = {"", "-", "–", "—", "na", "n/a", "#n/a", "null", "none"}
# In place of a decimal mark: not even a point can be taken for one.
IN_DOUBT = "?"
# Dashes for a minus, and the full-width forms that East Asian keyboards type.
AS_ASCII = {ord("−"): ord("-"), ord("–"): ord("-")} | {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}


def is_blank(cell: object) -> bool:
    return cell is None or (isinstance(cell, str) and cell.strip().lower() in BLANKS)


def number(cell: object, decimal_mark: str | None = None) -> float:
    """Raises ValueError with the cause. `decimal_mark` settles whether 1,234 is near one or a thousand."""
    if isinstance(cell, bool) or not isinstance(cell, str | int | float):
        raise ValueError("is not a number")
    text = _tidy(_bare(str(cell)))
    if isinstance(cell, str) and (grouped := GROUPED.fullmatch(text)):
        by = grouped["by"]
        surely = by not in ".," or grouped["rest"] or text.count(by) > 1
        if not surely and (decimal_mark == IN_DOUBT or (decimal_mark is None and by == ",")):
            mark, decimal = "comma" if by == "," else "point", text[:-1] if text.endswith("0") else text + "0"
            raise ValueError(
                f"could hold a decimal {mark} or a thousands mark; write {text.replace(by, '')} or {decimal}"
            )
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


def decimal_mark_of(columns: Iterable[Iterable[object]], grouping: str = ".,") -> str | None:
    """The one that a table's numbers show. If they show none, it is IN_DOUBT where a column holds the like of 1.250
    among whole numbers. `grouping` are the marks that may stand for thousands in such a table."""
    texts = [{_tidy(_bare(cell)) for cell in column if isinstance(cell, str)} for column in columns]
    if len(shown := {_shown_mark(text) for column in texts for text in column} - {None}) == 1:
        return shown.pop()
    for column in texts:
        whole = any(text.lstrip("+-").isdigit() for text in column)
        if whole and any((match := GROUPED.fullmatch(text)) and match["by"] in grouping for text in column):
            return IN_DOUBT
    return None


def _shown_mark(text: str) -> str | None:
    """The decimal mark that a cell leaves no doubt about."""
    if grouped := GROUPED.fullmatch(text):
        if grouped["rest"]:
            return grouped["rest"][0]
        return {".": ",", ",": "."}.get(grouped["by"]) if text.count(grouped["by"]) > 1 else None
    match = re.fullmatch(r"[+-]?\d*([.,])\d+", text)
    return match[1] if match else None


def _bare(text: str) -> str:
    """Without a currency's sign."""
    return "".join(c for c in text if unicodedata.category(c) != "Sc")


def _tidy(text: str) -> str:
    return " ".join(text.translate(AS_ASCII).split()).removeprefix("'")
