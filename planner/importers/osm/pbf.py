"""Looks into a PBF file's blocks for what the library does not check. It names any other damage itself."""

import zlib
from collections.abc import Iterator
from pathlib import Path

from planner import limits
from planner.errors import InputError
from planner.progress import Progress

# The format's own limits, and the keys of its fields: eight times their number, plus their type.
LONGEST_HEADER, LONGEST_BLOCK = 64 * 1024, 32 * limits.MB
BLOCK_SIZE, RAW, RAW_SIZE, DEFLATED, TEXTS, TEXT = 24, 10, 16, 26, 10, 10
FIXED_BYTES = {1: 8, 5: 4}


def checked_size(path: Path, progress: Progress) -> int:
    """Unpacked, as its blocks state it, which they are then held to."""
    size = 0
    for block in _blocks(path):
        limits.UNPACKED.check(size := size + sum(number for key, number, _ in _fields(block) if key in (RAW, RAW_SIZE)))
    for block in _blocks(path):
        progress("Unpacking", None)
        stated = max((number for key, number, _ in _fields(block) if key == RAW_SIZE), default=0)
        for key, _, data in _fields(block):
            if key in (RAW, DEFLATED):
                _check_texts(data if key == RAW else _inflated(data, stated))
    return size


def _inflated(data: memoryview, stated: int) -> memoryview:
    if len(whole := zlib.decompressobj().decompress(data, stated + 1)) > stated:
        raise InputError("the file is damaged: a block unpacks to more than it says")
    return memoryview(whole)


def _check_texts(block: memoryview) -> None:
    """The library takes a zero byte for a text's end, and would then read past the end of the tags and crash."""
    for key, _, table in _fields(block):
        # The first text is always empty, and its length is a zero.
        if key == TEXTS and 0 in bytes(table).removeprefix(b"\n\0"):
            for inner, _, text in _fields(table):
                if inner == TEXT and 0 in bytes(text):
                    raise InputError("the file is damaged: one of its texts holds a zero byte")


def _blocks(path: Path) -> Iterator[memoryview]:
    """Those with data."""
    with path.open("rb") as file:
        while 0 < (length := int.from_bytes(file.read(4))) <= LONGEST_HEADER:
            header = file.read(length)
            sizes = [number for key, number, _ in _fields(memoryview(header)) if key == BLOCK_SIZE]
            if not sizes or sizes[-1] > LONGEST_BLOCK:
                return
            block = file.read(sizes[-1])
            if b"OSMHeader" not in header:
                yield memoryview(block)


def _fields(message: memoryview) -> Iterator[tuple[int, int, memoryview]]:
    """Of a Protocol Buffers message: (the key; the number, or the length of the data; the data)."""
    at = 0
    while at < len(message):
        key, at = _varint(message, at)
        if key < 8:
            return
        number, at = (0, at + FIXED_BYTES[key & 7]) if key & 7 in FIXED_BYTES else _varint(message, at)
        length = number if key & 7 == 2 else 0
        yield key, min(number, LONGEST_BLOCK + 1), message[at : at + length]
        at += length


def _varint(data: memoryview, start: int) -> tuple[int, int]:
    value = 0
    for place, byte in enumerate(data[start : start + 10]):
        value |= (byte & 127) << 7 * place
        if byte < 128:
            return value, start + place + 1
    return 0, len(data)
