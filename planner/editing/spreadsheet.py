"""Cells to and from a spreadsheet, by way of the clipboard."""

import csv
import io
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import zip_longest
from typing import NamedTuple

from planner import wording
from planner.editing.fields import Field, fields_of
from planner.editing.typing_in import Row, typed_in
from planner.errors import InputError
from planner.importers import numbers
from planner.importers.features import key
from planner.importers.formats.delimited import cells_of
from planner.scenario.model import WORDS, Scenario

FORMULA = ("=", "+", "-", "@")
OTHER_NAMES = {
    "lon": "x",
    "lng": "x",
    "long": "x",
    "lat": "y",
    "radius": "radius_m",
    "target": "name",
    "sensor": "name",
}


class Pasted(NamedTuple):
    scenario: Scenario
    ids: list[str]
    report: str


def cells_text(fields: Sequence[Field], rows: Iterable[Sequence[str]]) -> str:
    """With a header, by which a paste finds its way back. Text never becomes a formula."""
    out = io.StringIO()
    writer = csv.writer(out, delimiter="\t", lineterminator="\n")
    writer.writerow(field.title for field in fields)
    for row in rows:
        cells = zip(fields, row, strict=True)
        writer.writerow("'" * (field.input == "text" and text.startswith(FORMULA)) + text for field, text in cells)
    return out.getvalue()


def paste_cells(
    scenario: Scenario, group: str, text: str, rows: Sequence[str], column: int, fill: bool = False
) -> Pasted:
    """`rows` are the ids from the current row down, and `column` is the current one. With `fill`, one row of
    cells goes into all of `rows`.

    Cells with a header go by it instead: rows with a known name change that item, and others are new.
    """
    fields = fields_of(scenario, group)
    lines = [[_cell(cell) for cell in line] for line in cells_of(text, "\t")]
    numbered = [(number, line) for number, line in enumerate(lines, 1) if any(line)]
    if not numbered:
        raise InputError("there are no cells to paste. Copy some in a spreadsheet first.")
    notes = []
    if header := _header(fields, numbered):
        at, keys = header
        if unknown := [repr(title) for title, found in zip(numbered[at][1], keys, strict=True) if title and not found]:
            notes.append(f"Left out the {'columns' if unknown[1:] else 'column'} {wording.some(unknown)}.")
        first = numbered[at][0]
    else:
        first, keys = 0, [field.key for field in fields[column:]]
    # An empty line among the cells stands for a row, as it does in the spreadsheet.
    numbered = list(enumerate(lines[: numbered[-1][0]], 1))[first:]
    numbered *= len(rows) if fill and len(numbered) == 1 and not header else 1
    if header and {"name", "id", "x"} & set(keys):
        numbered = [(number, line) for number, line in numbered if any(line)]
    for number, line in numbered:
        if any(line[len(keys) :]):
            raise InputError(f"row {number} has {len(line)} cells, but there is room for {len(keys)}")
    texts = [{k: cell for k, cell in zip(keys, line, strict=False) if k} for _, line in numbered]
    if header and {"name", "id"} & set(keys):
        ids = _matched(scenario, group, texts)
    else:
        ids = [*([] if header and {"x", "y"} <= set(keys) else rows), *[None] * len(texts)][: len(texts)]
    changes = [
        Row(id, cells, f"row {number}")
        for id, cells, (number, _) in zip(ids, texts, numbered, strict=True)
        if id or cells
    ]
    mark = numbers.decimal_mark_of(zip_longest(*(line for _, line in numbered)))
    scenario, done = typed_in(scenario, group, changes, mark)
    added = sum(row.id is None for row in changes)
    counts = [
        f"{verb} {wording.count(n, *WORDS[group])}"
        for verb, n in (("pasted into", len(done) - added), ("added", added))
        if n
    ]
    return Pasted(scenario, done, " ".join([f"{wording.some(counts or ['pasted nothing']).capitalize()}.", *notes]))


def _cell(text: str) -> str:
    text = text.strip()
    return text[1:] if text.startswith("'") and text[1:].startswith(FORMULA) else text


def _header(fields: Sequence[Field], lines: list[tuple[int, list[str]]]) -> tuple[int, list[str]] | None:
    """(which line it is, each column's field or ""). A title may stand above it."""
    known = {key(name): field.key for field in fields for name in (field.key, field.label, field.title)}
    known = {name: found for name, found in OTHER_NAMES.items() if found in known.values()} | known | {"id": "id"}
    for at, (_, line) in enumerate(lines[:3]):
        keys = [known.get(key(cell), "") for cell in line]
        found = list(filter(None, keys))
        if len(lines) > at + 1 and len(found) >= min(2, max(len(cells) for _, cells in lines)):
            if twice := [title for title, one in zip(line, keys, strict=True) if one and keys.count(one) > 1]:
                raise InputError(f"the columns {wording.some(list(map(repr, twice)))} mean the same. Copy only one.")
            return at, keys
    return None


def _matched(scenario: Scenario, group: str, texts: list[dict[str, str]]) -> list[str | None]:
    """Each row's item, by id or else by name."""
    named, items = defaultdict(list), getattr(scenario, group)
    for item in items:
        named[item.label.casefold()].append(item.id)
    ids, found, used = {item.id for item in items}, list[str | None](), set[str]()
    for cells in texts:
        id = cells.pop("id", "")
        name = cells.get("name") or id
        matches = [id] if id in ids else named.get(name.casefold(), [])
        if len(matches) > 1:
            raise InputError(
                f"{len(matches)} {WORDS[group][1]} are called {name!r}. Rename them, or paste without the header."
            )
        if matches and matches[0] in used:
            raise InputError(f"{name!r} is in two rows")
        if not matches:
            cells["name"] = name
        elif id not in ids:
            # It served only to find the item, perhaps in other letter case.
            cells.pop("name", None)
        used.update(matches)
        found.append(matches[0] if matches else None)
    return found
