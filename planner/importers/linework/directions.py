"""Reads a column of one-ways, in the many ways that it is spelled."""

from collections.abc import Sequence

from planner.errors import Ambiguous
from planner.importers import numbers
from planner.importers.columns import Columns, tidy
from planner.importers.features import Feature, key
from planner.importers.summary import Summary

# Each reading is given in OpenStreetMap's words, so that one set of rules applies.
ALONG, AGAINST, BOTH, CHANGING, CLOSED = "yes", "-1", "no", "reversible", "closed"
SPELLINGS = {
    word: reading
    for reading, words in {
        ALONG: "yes y true 1 ft forward forwards fwd with w_f from_to oneway one_way ja oui si sim wahr vrai x",
        AGAINST: "-1 tf reverse reversed backward backwards against to_from",
        BOTH: "no n false 0 b both tw twoway two_way two 2way 2_way both_ways bidirectional alternating nein non nao "
        "falsch faux",
        CHANGING: "reversible",
    }.items()
    for word in words.split()
}
FLAGS: tuple[str, ...] = (
    "oneway",
    "one_way",
    "is_oneway",
    "is_one_way",
    "einbahn",
    "einbahnstrasse",
    "sens_unique",
    "sentido_unico",
)
FLAGS += ("dir_travel", "dir_of_tra", "trafdir", "traf_dir", "traffic_dir", "travel_dir", "directed")
TWO_WAY = ("twoway", "two_way", "bidirectional", "both_ways")
# These often hold a part of the street's name instead, as in "N Main St".
VAGUE = ("direction", "directionality", "dir", "flow", "flow_dir", "traffic_flow", "sentido", "sens")
COMPASS = {"n", "s", "e", "w", "ne", "nw", "se", "sw", "north", "south", "east", "west"}
MEANINGS = ("direction", "oneway_flag", "oneway")


def read_directions(columns: Columns, features: Sequence[Feature], summary: Summary) -> list[str | None]:
    """Each feature's reading, or None where the file is silent."""
    meaning = next((m for m in MEANINGS if columns.given.get(m)), "oneway")
    alike = [k for k in columns.layer.columns if "oneway" in k.replace("_", "") and not _for_others(k)]
    column = columns.find(meaning, (*FLAGS, *alike, *TWO_WAY, *_by_content(features), *VAGUE))
    cells = [_words(feature.fields.get(column or "")) for feature in features]
    seen = {word for words in cells for word in words}
    if column is None or (column in VAGUE and meaning not in columns.given and seen <= COMPASS):
        return [None] * len(features)
    title, spellings = columns.title(column), dict(SPELLINGS)
    if seen & {"f", "t"}:
        shows_directions = seen & {"b", "both", "ft", "tf", "n"} or "fclass" in columns.layer.columns
        if meaning == "oneway" and not shows_directions and column not in TWO_WAY:
            raise Ambiguous(
                f"in the column {title!r}, do T and F mean true and false, or against and along the line?",
                f"Use --column oneway_flag={title} for the first, or --column direction={title} for the second.",
                "columns",
            )
        as_flag = meaning == "oneway_flag" or column in TWO_WAY
        spellings |= {"t": ALONG, "f": BOTH} if as_flag else {"f": ALONG, "t": AGAINST}
    # Among FT and TF, N means "neither way" if two-way streets are marked otherwise, and else "no".
    if "n" in seen and seen & {"ft", "tf", "f", "t"} and (seen & {"b", "both"} or not all(cells)):
        spellings["n"] = CLOSED
    if column in TWO_WAY:
        flags = {word: reading for word, reading in spellings.items() if word in ("yes", "y", "true", "1", "t")}
        spellings = dict.fromkeys(flags, BOTH) | dict.fromkeys(("no", "n", "false", "0", "f"), ALONG)
    for feature, words in zip(features, cells, strict=True):
        for word in (word for word in words if word not in spellings):
            raise Ambiguous(
                f"{feature.where}: {title} {feature.fields[column]!r} is no known way to write a one-way "
                f"({word!r} is none of yes, no, -1, FT, TF, B and the like). Which column holds the one-ways, if any?",
                "Name it with --column oneway=NAME, or make every street two-way with --column oneway=.",
                "columns",
                list(columns.layer.columns.values()),
            )
    summary.note(f"One-ways were read from the column {title!r}.")
    return [";".join(spellings[word] for word in words) or None for words in cells]


def _by_content(features: Sequence[Feature]) -> list[str]:
    """The columns that hold FT or TF and nothing but directions, whatever their names."""
    marked = dict.fromkeys(k for feature in features for k, cell in feature.fields.items() if cell in ("FT", "TF"))
    return [k for k in marked if all(word in SPELLINGS for f in features for word in _words(f.fields.get(k)))]


def _for_others(column: str) -> bool:
    return any(word in column for word in ("bi", "cycle", "bus", "psv", "foot", "moped", "cond"))


def _words(cell: object) -> list[str]:
    if isinstance(cell, list):
        return [word for entry in cell for word in _words(entry)]
    if numbers.is_blank(cell):
        return []
    words = []
    for part in (tidy(cell) or "").split(";"):
        try:
            words.append(f"{numbers.number(part):g}")
        except ValueError:
            words.append(key(part) or part)
    return [word for word in words if word not in ("", "nan")]
