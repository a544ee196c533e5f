"""Tells how an extract is packed, and unpacks its text within the limits."""

import bz2
import gzip
import re
from collections.abc import Iterator
from pathlib import Path

from planner import files, limits
from planner.errors import InputError
from planner.progress import Progress

MAGIC = {b"\x1f\x8b": "osm.gz", b"BZh": "osm.bz2"}
ROOT = re.compile(rb"(?=<)(?:[^<]|<[?!])*<osm[\s>]")
SAMPLE = 8 * limits.MB


def encoding_of(path: Path) -> str | None:
    """The encoding by the file's first bytes, which are more reliable than its name."""
    head = files.read_bytes(path, 32)
    for magic, encoding in MAGIC.items():
        if head.startswith(magic):
            return encoding
    if b"OSMHeader" in head:
        return "pbf"
    return "osm" if ROOT.match(files.read_start(path)) else None


def xml_chunks(path: Path, encoding: str, progress: Progress) -> Iterator[bytes]:
    return files.chunks(path) if encoding == "osm" else _unpacked(path, encoding, progress)


def _unpacked(path: Path, encoding: str, progress: Progress) -> Iterator[bytes]:
    """Unpacking 2 GB takes a minute, so what is left is judged by the rate of the last sample."""
    whole, size, read = path.stat().st_size, 0, 0
    with path.open("rb") as file, gzip.open(file) if encoding == "osm.gz" else bz2.open(file) as packed:
        while sample := packed.read(SAMPLE):
            if not size and b"<osm" not in sample[:4096].replace(b"\0", b""):
                raise InputError("this packed file is not an OpenStreetMap extract. Unpack it first.")
            size, rate, read = size + len(sample), len(sample) / max(1, file.tell() - read), file.tell()
            limits.UNPACKED.check(size)
            progress("Unpacking", read / whole)
            if len(sample) == SAMPLE:
                limits.PACKING.check(rate)
                # With a margin, or a file just past the limit would be found out only near its end.
                if size + 1.1 * rate * (whole - read) > limits.UNPACKED.most:
                    raise InputError(f"{limits.UNPACKED.error()}, or nearly so. Use the extract's .osm.pbf form.")
            yield sample
