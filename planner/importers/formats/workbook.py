"""Reads an Excel workbook. Each sheet is a layer."""

import io
import re
import zipfile
from pathlib import Path

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum

from planner import files
from planner.errors import InputError
from planner.importers.features import Layer
from planner.importers.formats.table import HEADER_WITHIN, Row, find_header, table_layer
from planner.importers.options import Options

MOST_CELLS = 50_000_000
FILLED = re.compile(rb'<(?:\w+:)?c [^<>]*?\br="([A-Z]{1,3})(\d{1,9})"[^<>]*(?<!/)>')


def read_workbook(path: Path, packed: zipfile.ZipFile, options: Options) -> list[Layer]:
    for name in packed.namelist():
        if name.startswith("xl/") and name.endswith(".xml"):
            _check_part(packed.read(name))
    layers = []
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(files.read_bytes(path)))
        for sheet in book.sheets_metadata:
            if sheet.typ == SheetTypeEnum.WorkSheet:
                grid = book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
                rows: list[Row] = [(n, list(row)) for n, row in enumerate(grid, 1) if any(str(c).strip() for c in row)]
                if rows:
                    layers.append(table_layer(sheet.name, find_header([rows[:HEADER_WITHIN]], options), rows, options))
    except CalamineError as error:
        raise InputError(f"the workbook is damaged ({error})") from error
    return layers


def _check_part(xml: bytes) -> None:
    if b"<!ENTITY" in xml:
        raise InputError("it defines XML entities, which are refused: they can pull in other files")
    # The library holds a sheet as a full grid, so one stray cell in a far corner would exhaust the memory.
    letters, rows = set(), 0
    for cell in FILLED.finditer(xml):
        letters.add(cell[1])
        rows = max(rows, int(cell[2]))
    width = max((sum((c - 64) * 26**n for n, c in enumerate(name[::-1])) for name in letters), default=0)
    if width * rows > MOST_CELLS:
        raise InputError(f"a sheet spans {rows:,} rows and {width:,} columns, past the limit of {MOST_CELLS:,} cells")
