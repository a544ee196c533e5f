"""Parses JSON, once its outline is known to be within the limits."""

import json
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from planner import limits
from planner.errors import InputError, about
from planner.files.reading import CHUNK, read_text

LAST_KEY = re.compile(rb'"(\w+)"\s*:\s*$')
KEY_WITHIN = 100
QUOTE, OBJECT, LIST, END = 1, 2, 3, 4
ROLES = bytes({'"': QUOTE, "{": OBJECT, "[": LIST, "}": END, "]": END}.get(chr(code), 0) for code in range(256))


def read_json(path: Path, lists: Mapping[str, limits.Limit] | None = None) -> Any:
    return parse_json(read_text(path)[0], path, lists)


def parse_json(text: str, path: Path, lists: Mapping[str, limits.Limit] | None = None) -> Any:
    """`lists` limits the objects in the lists at its top."""
    with about(path):
        _check_outline(text, lists or {})
        try:
            # A Python hook lets other threads run while a large file is parsed.
            return json.loads(text, object_hook=lambda item: item)
        except json.JSONDecodeError as error:
            rest = text[error.pos :].strip()
            unfinished = not any(mark in rest for mark in "]}") and text.lstrip().startswith(("{", "["))
            cut_off = unfinished and not error.msg.startswith("Extra data")
            cause = "the file is cut off" if cut_off else f"this is not valid JSON ({error.msg})"
            raise InputError(f"{cause} at line {error.lineno}, column {error.colno}") from error
        except ValueError as error:
            raise InputError("it holds a number with too many digits") from error


def _check_outline(text: str, lists: Mapping[str, limits.Limit]) -> None:
    """Goes by the brackets alone. Parsing a file past a limit would take seconds, and ten times its size in memory."""
    import numpy as np  # Every command loads this module, and the window must show before NumPy loads.

    sizes, name, before, quotes, depth = Counter[str](), "", b"", 0, 0
    for chunk in _unescaped(text):
        roles = np.frombuffer(chunk.translate(ROLES), np.uint8)
        places = np.flatnonzero(roles != 0)
        is_quote = roles[places] == QUOTE
        places = places[~(is_quote | (np.logical_xor.accumulate(is_quote) ^ bool(quotes % 2)))]
        roles = roles[places]
        depths = depth + np.cumsum(np.where(roles == END, -1, 1))
        limits.DEPTH.check(depths.max(initial=0))
        entries, done = places[(depths == 3) & (roles == OBJECT)], 0
        for start in places[(depths == 2) & (roles != END)].tolist() if lists else ():
            sizes[name] += (reached := int(entries.searchsorted(start))) - done
            key = LAST_KEY.search((before + chunk[max(0, start - KEY_WITHIN) : start])[-KEY_WITHIN:])
            name, done = key[1].decode() if key else "", reached
        sizes[name] += len(entries) - done
        before = (before + chunk[-KEY_WITHIN:])[-KEY_WITHIN:]
        quotes, depth = quotes + int(is_quote.sum()), depths[-1] if len(depths) else depth
    for name, limit in lists.items():
        limit.check(sizes[name])


def _unescaped(text: str) -> Iterator[bytes]:
    """Pieces in which every quote starts or ends a string."""
    held = b""
    for start in range(0, len(text), CHUNK):
        chunk = held + text[start : start + CHUNK].encode("ascii", "replace")
        if b"\\" in chunk:
            chunk = chunk.replace(b"\\\\", b"").replace(b'\\"', b"")
        held = b"\\" * chunk.endswith(b"\\")
        yield chunk
