"""Reads a Shapefile, with whichever of its side files are there."""

import codecs
import re
import struct
import tempfile
from functools import partial
from pathlib import Path

import numpy as np

from planner import files, limits
from planner.errors import Ambiguous, InputError
from planner.importers import systems
from planner.importers.features import Layer, Offer
from planner.importers.formats import gdal
from planner.importers.options import Options

MAGIC = b"\0\0\x27\x0a"
BESIDE = (".dbf", ".prj", ".cpg")
MOST_LETTERS = 40
# The code pages that byte 29 of a .dbf can name. Windows-1252 is left out: many programs write it whatever the text.
CODE_PAGES = {0x01: 437, 0x02: 850, 0x13: 932, 0x26: 866, 0x4D: 936, 0x4E: 949, 0x4F: 950, 0x64: 852, 0x65: 866}
CODE_PAGES |= {0x78: 950, 0x79: 949, 0x7A: 936, 0x7B: 932, 0x7C: 874, 0x7D: 1255, 0x7E: 1256, 0xC8: 1250}
CODE_PAGES |= {0xC9: 1251, 0xCA: 1254, 0xCB: 1253, 0xCC: 1257}


def read_shapefile(path: Path, name: str, scratch: Path, options: Options) -> Offer:
    index = _index(path)
    beside = {
        other.suffix.lower(): other
        for other in path.absolute().parent.iterdir()
        if other.stem.lower() == path.stem.lower() and other.is_file() and other.stat().st_size
    }
    copy, notes = Path(tempfile.mkdtemp(dir=scratch)) / "copy.shp", list[str]()
    files.copy(path, copy)
    with files.writing(shx := copy.with_suffix(".shx")):
        shx.write_bytes(index)
    if ".dbf" in beside:
        _check_table(beside[".dbf"], (len(index) - 100) // 8)
        files.copy(beside[".dbf"], copy.with_suffix(".dbf"))
    else:
        notes.append("Its .dbf file is missing, so there are no names, one-ways or other columns.")
    if ".prj" not in beside:
        notes.append("Its .prj file is missing, so it does not state its coordinate system.")

    def read() -> Layer:
        encoding = _checked(options.encoding or "utf-8")
        if ".dbf" in beside and not options.encoding:
            encoding = _encoding(files.read_bytes(beside[".dbf"]), beside.get(".cpg"), notes)
        layer = gdal.read(copy, "copy", name, partial(_recoded, encoding))[0]
        layer.crs = systems.stated(files.read_text(beside[".prj"])[0]) if ".prj" in beside else None
        layer.notes = notes
        return layer

    return gdal.offer(copy, "copy", name, read, options)


def _recoded(encoding: str, text: str) -> str:
    # A fixed width can cut a name in the middle of a character.
    return text if text.isascii() else text.encode("latin-1", "replace").decode(encoding, "replace")


def _index(path: Path) -> bytes:
    """The .shx file, made anew: the old one may be lost, and GDAL would read a cut-off file as far as it goes."""
    data = files.read_bytes(path)
    if not data.startswith(MAGIC):
        raise InputError("it is named .shp, but it is no Shapefile")
    end = 2 * struct.unpack_from(">I", data, 24)[0] if len(data) >= 100 else 100
    at, last, starts, words_at = 100, min(end, len(data)) - 8, [], struct.Struct(">4xI").unpack_from
    for _ in range(limits.FEATURES.most + 1):
        if at > last:
            break
        starts.append(at)
        at += 8 + 2 * words_at(data, at)[0]
    limits.FEATURES.check(len(starts))
    if max(at, end) > len(data):
        raise InputError("the file is cut off or damaged")
    words = np.array([*starts, at]) // 2
    entries = np.column_stack([words[:-1], np.diff(words) - 4]).astype(">u4").tobytes()
    return b"".join([data[:24], struct.pack(">I", 50 + len(entries) // 2), data[28:100], entries])


def _check_table(path: Path, shapes: int) -> None:
    head = files.read_bytes(path, 32)
    rows, start, width = struct.unpack_from("<IHH", head, 4) if len(head) == 32 else (0, 32, 0)
    if start + rows * width > path.stat().st_size:
        raise InputError("its .dbf file is cut off or damaged")
    if rows != shapes:
        raise InputError(f"it has {shapes:,} shapes, but its .dbf file has {rows:,} rows: they do not belong together")


def _encoding(table: bytes, cpg: Path | None, notes: list[str]) -> str:
    if cpg and (said := files.read_text(cpg)[0].strip()[:MOST_LETTERS]):
        if digits := re.fullmatch(r"(?:ANSI|OEM)? ?(\d+)-?(\d*)", said, re.IGNORECASE):
            page = digits[1] + digits[2]
            said = f"iso8859-{page[4:]}" if page.startswith("8859") else f"cp{page}"
        return _checked(said)
    rows = table[struct.unpack_from("<H", table, 8)[0] :]
    if rows.isascii() or files.is_mostly_utf8(rows):
        return "utf-8"
    if table[29] in CODE_PAGES:
        return f"cp{CODE_PAGES[table[29]]}"
    notes.append("It does not state its encoding, so Windows-1252 was taken. If names look wrong, name another.")
    return files.FALLBACK_ENCODING


def _checked(encoding: str) -> str:
    try:
        b"a".decode(encoding, "replace")
    except (LookupError, ValueError) as error:
        raise Ambiguous(f"{encoding[:MOST_LETTERS]!r} is not the name of a text encoding.", "", "encoding") from error
    return codecs.lookup(encoding).name
