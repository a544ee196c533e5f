"""Reads CSV and TSV, as people really save them."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from planner.errors import InputError
from planner.importers.features import Layer
from planner.importers.formats.table import HEADER_WITHIN, Header, Row, find_header, table_layer, usual_width
from planner.importers.options import Options

DELIMITERS = ",;\t|"
PIECE = 100_000
# What stands around a table that was copied from Markdown.
FENCE = re.compile(r"(```+|~~~+) ?\w*")

# The library's own limit is less than the WKT of a long street.
csv.field_size_limit(2**31 - 1)


def read_delimited(text: str, name: str, options: Options) -> Layer:
    starts: dict[str, list[Row]] = {}
    for delimiter in DELIMITERS:
        starts[delimiter] = []
        with suppress(InputError):  # With the right delimiter, reading the rows reports it.
            starts[delimiter].extend(islice(_rows(text, delimiter), HEADER_WITHIN))
    ranked = sorted(starts, key=lambda delimiter: -usual_width(starts[delimiter]))
    header = find_header([starts[delimiter] for delimiter in ranked], options)
    delimiter = ranked[header.reading]
    if max(text.count("\n"), text.count("\r")) > options.most_lines.most:
        filled = filter(any, csv.reader(_lines(text), delimiter=delimiter, skipinitialspace=True))
        rows = sum(1 for _ in islice(filled, options.most_lines.most + header.line + 1)) - header.line
        options.check_size(rows, rows)
    # Where commas part the cells, a point is a decimal point.
    return table_layer(name, header, _whole_rows(text, delimiter, header), options, "," if delimiter == "," else ".,")


def _whole_rows(text: str, delimiter: str, header: Header) -> Iterator[Row]:
    size = width = len(header.names)
    for line, cells in _rows(text, delimiter):
        if line <= header.line or (len(cells) == 1 and FENCE.fullmatch(cells[0].strip())):
            continue
        if any(cell.strip() for cell in cells[size:]):
            raise InputError(
                f"row {line} has {len(cells)} cells, but the header has {size}. "
                f"A cell that holds {delimiter!r} needs quotes."
            )
        if len(cells) < width and line > header.line + 1 and _is_unfinished(text, delimiter, cells):
            raise InputError(f"the file is cut off: row {line} ends after {len(cells)} of its {width} cells")
        width = min(width, len(cells)) if len(cells) > 1 else width
        yield line, cells


def _is_unfinished(text: str, delimiter: str, cells: list[str]) -> bool:
    """Whether a row that is shorter than all before it is where the text breaks off."""
    last_line = text[max(text.rfind("\n"), text.rfind("\r")) + 1 :]
    return (
        bool(last_line)
        and next(cells_of(last_line, delimiter), None) == cells
        and bool(re.search(r"\d", cells[0]) or cells[1:])
    )


def cells_of(text: str, delimiter: str) -> Iterator[list[str]]:
    return csv.reader(_lines(text), delimiter=delimiter)


def _lines(text: str) -> Iterator[str]:
    """Piece by piece, because a stream takes four bytes for each character."""
    text, start = text.rstrip("\x1a"), 0
    while start < len(text):
        end = text.find("\n", start + PIECE) + 1 or len(text)
        yield from io.StringIO(text[start:end], newline="")
        start = end


def _rows(text: str, delimiter: str) -> Iterator[Row]:
    """The rows that hold anything, numbered as a spreadsheet would."""
    ended = False

    def lines() -> Iterator[str]:
        nonlocal ended
        yield from _lines(text)
        ended = True

    for number, cells in enumerate(csv.reader(lines(), delimiter=delimiter, skipinitialspace=True), 1):
        # The reader runs out of lines within a row only when a quote is still open.
        if ended:
            raise InputError(f"the file is cut off, or a quote in row {number} is never closed")
        if any(cell.strip() for cell in cells):
            yield number, cells
