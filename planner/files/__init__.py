"""Reading files as people save them, and writing them whole or not at all."""

import os

from planner.files.parsing import parse_json, read_json
from planner.files.reading import (
    FALLBACK_ENCODING,
    chunks,
    is_mostly_utf8,
    marked_encoding,
    read_bytes,
    read_start,
    read_text,
    tally,
)
from planner.files.saving import Draft, check_writable, copy, drafts, file_name, write_bytes, write_text, writing

PathLike = str | os.PathLike[str]

__all__ = [
    "FALLBACK_ENCODING",
    "Draft",
    "PathLike",
    "check_writable",
    "chunks",
    "copy",
    "drafts",
    "file_name",
    "is_mostly_utf8",
    "marked_encoding",
    "parse_json",
    "read_bytes",
    "read_json",
    "read_start",
    "read_text",
    "tally",
    "write_bytes",
    "write_text",
    "writing",
]
