"""Ways to spoil a file. Most keep its outer syntax, so that the spoilt part reaches the code behind the parser."""

import copy
import csv
import io
import json
import math
import re
import struct
import zipfile
from xml.etree import ElementTree

NUMBERS = [0, -0.0, 1, -1, 2, 3, 0.5, 7, 60, 90, -90, 90.0001, 180, -180, 181, 360, 500, 501, 86_400, 1e6, 1e9, 1e12]
NUMBERS += [1e15, -1e15, 1e16, 1e100, 1e308, -1e308, 1e-6, 1e-12, 1e-300, 5e-324, 2**31, 2**63, 10**30, 10**400]
NUMBERS += [math.nan, math.inf, -math.inf]
TEXTS = [
    "",
    " ",
    "-",
    "0",
    "-1",
    "1,5",
    "1.234",
    "1,234",
    "1e5",
    "1e999",
    "1e308",
    "nan",
    "inf",
    "null",
    "yes",
    "no",
    "T",
    "F",
]
TEXTS += ["\0", "a\0b", "\x1b[31m", "\n", "a\r\nb", "\t", "\ud800", "\uffff", "\ufeff", "\u202eab", "😀", "شارع", "İß"]
TEXTS += [
    "²",
    "٣",
    "\uff11\uff12",
    "①",
    "½",
    "0²:00",
    "٢٣:٣٤",
    "x" * 300,
    "9" * 30,
    "9" * 400,
    "1" * 5000,
    "{}",
    "{0}",
    "%s",
]
TEXTS += ["=1+1", "<b>&amp;", "]]>", '"', "'", "\\", "a;b", "a:b", "a,b", "a|b", "..", "a/b", "CON", "*", "[", "[]"]
TEXTS += ["[1, 'a']", "['\\ud800']", '{"a": []}', "[" * 70 + "]" * 70, "00:00", "24:00", "7:61", "999:59:59", "12pm"]
TEXTS += ["2030-02-30", "0001-01-01", "9999-12-31", "99991231", "31/12/2030", "2030-01-07 23:59", "Mon-Sun", "50%"]
TEXTS += ["12°30'N", "5 mph", "1e308 km", "2 h", "POINT EMPTY", "POINT (10 50)", "LINESTRING (10 50, 10 50)"]
TEXTS += ["POLYGON ((10 50, 10.01 50.01, 10 50.01, 10.01 50, 10 50))", "MULTIPOINT (EMPTY, (10 50))", "(50.0, 10.0)"]
TEXTS += ["EPSG:3857", "EPSG:4326", "EPSG:4978", "local", "+proj=utm +zone=99", "Europe", "UTC", "Pacific/Kiritimati"]
# A pattern that backtracks takes minutes over these.
LONG_TEXTS = ["1" * 140_000 + "x", "1.5" + " " * 140_000 + "x", "a," * 70_000]
OTHERS = [None, True, False, [], {}, [[]], [None], [0, 0], [[0, 0]], [1, 2, 3], {"a": 1}, {"": None}, ["a"], [{}]]
NUMBER = re.compile(r"-?\d+(?:\.\d+)?")
WORD = re.compile(r"[^\W\d]+")


def times(rng):
    return range(rng.choice((1, 1, 1, 1, 2, 2, 3, 5)))


def odd_number(rng, old):
    if rng.random() < 0.5 or not abs(old) < 1e300:
        return rng.choice(NUMBERS)
    nudge = rng.choice((1, -1)) * 10 ** rng.randint(-13, 2)
    return rng.choice((-old, old + 1, old - 1, 2 * old, old / 2, 1000 * old, old / 1000, old + nudge, round(old)))


def odd_text(rng, old, known=()):
    """`known` are the file's other texts, so that an id may turn up where another belongs."""
    way, numbers, words = rng.random(), list(NUMBER.finditer(old)), list(WORD.finditer(old))
    if way < 0.002:
        return rng.choice(LONG_TEXTS)
    if way < 0.4 and numbers:
        found = rng.choice(numbers)
        size = float(found[0]) if "." in found[0] or len(found[0]) > 99 else int(found[0])
        return old[: found.start()] + str(odd_number(rng, size)) + old[found.end() :]
    if way < 0.55 and known:
        return rng.choice(known)
    if way < 0.65 and words:
        found = rng.choice(words)
        return old[: found.start()] + rng.choice((rng.choice(words)[0], *rng.sample(TEXTS, 2))) + old[found.end() :]
    at = rng.randint(0, len(old))
    if way < 0.8:
        return rng.choice((old[:at], old[at:], old * 2, old.upper(), old[:at] + rng.choice(TEXTS) + old[at:]))
    return rng.choice(TEXTS)


def shuffle_entries(rng, entries):
    """Drops, repeats or reorders some."""
    at, other = rng.randrange(len(entries)), rng.randrange(len(entries))
    match rng.randrange(6):
        case 0 | 1:
            del entries[at]
        case 2:
            entries.insert(other, copy.deepcopy(entries[at]))
        case 3:
            entries[at], entries[other] = entries[other], entries[at]
        case 4:
            del entries[at:]
        case _:
            entries.reverse()


def _places(value):
    for name, inner in value.items() if isinstance(value, dict) else enumerate(value):
        yield value, name
        if isinstance(inner, dict | list):
            yield from _places(inner)


def spoilt_value(rng, top):
    holder = [top]
    for _ in times(rng):
        places = list(_places(holder))
        parent, name = rng.choice(places)
        old, way = parent[name], rng.random()
        source, source_name = rng.choice(places)
        if way < 0.08 and parent is not holder:
            del parent[name]
        elif way < 0.16:
            parent[name] = copy.deepcopy(rng.choice(rng.choice((OTHERS, OTHERS, NUMBERS, TEXTS))))
        elif way < 0.2:
            parent[name] = copy.deepcopy(source[source_name])
        elif way < 0.21:
            parent[name] = json.loads("[" * (depth := rng.randint(56, 66)) + "]" * depth)
        elif isinstance(old, bool):
            parent[name] = not old
        elif isinstance(old, int | float):
            parent[name] = odd_number(rng, old)
        elif isinstance(old, str):
            known = [one[key] for one, key in places if isinstance(one[key], str)]
            parent[name] = _spoilt_inner(rng, old) or odd_text(rng, old, known)
        elif isinstance(old, list) and old:
            if way < 0.4:
                old[:] = [odd_number(rng, one) if isinstance(one, int | float) else one for one in old]
            else:
                shuffle_entries(rng, old)
        elif isinstance(old, dict):
            old[str(source_name) if way < 0.8 else rng.choice(TEXTS)] = copy.deepcopy(source[source_name])
    return holder[0]


def _spoilt_inner(rng, text):
    """For JSON that is held as text."""
    try:
        return text.startswith(("[", "{")) and json.dumps(spoilt_value(rng, json.loads(text)))
    except ValueError:
        return None


def spoilt_json(rng, data):
    return json.dumps(spoilt_value(rng, json.loads(data))).encode()


def spoilt_lines(rng, data):
    """For a file with JSON on each line."""
    lines = data.splitlines()
    if rng.random() < 0.15:
        shuffle_entries(rng, lines)
    else:
        at = rng.randrange(len(lines))
        lines[at] = spoilt_json(rng, lines[at])
    return b"".join(line + b"\n" for line in lines)


def spoilt_xml(rng, data):
    # Its namespaces pass as plain attributes, so that they are written back as they were.
    root = ElementTree.fromstring(re.sub(rb"xmlns:?|(?<=[\s</])(\w+):(?=\w+[\s=>/])", _hidden, data))
    for _ in times(rng):
        elements = list(root.iter())
        element, other, way = rng.choice(elements), rng.choice(elements), rng.random()
        known = [text for one in elements for text in (one.text, *one.attrib.values()) if text]
        if way < 0.04:
            element.tag = other.tag
        elif way < 0.08:
            element.append(copy.deepcopy(other))
        elif way < 0.13 and element.attrib:
            del element.attrib[rng.choice(list(element.attrib))]
        elif len(element) and (way < 0.6 or not element.attrib):
            shuffle_entries(rng, children := list(element))
            element[:] = children
        elif element.attrib and not (element.text and way < 0.7):
            name = rng.choice(list(element.attrib))
            element.set(name, odd_text(rng, element.get(name), known))
        else:
            element.text = odd_text(rng, element.text or "", known)
    text = ElementTree.tostring(root, encoding="unicode").replace("XMLNS_", "xmlns").replace("_COLON_", ":")
    return text.encode("utf-8", "replace")


def _hidden(match):
    return match[0].replace(b"xmlns", b"XMLNS_").replace(b":", b"_COLON_")


def spoilt_rows(rng, rows):
    rows = [list(row) for row in rows]
    for _ in times(rng):
        if not (filled := [row for row in rows if row]):
            break
        row, way = rng.choice(filled), rng.random()
        column, known = rng.randrange(len(row)), [str(cell) for one in rows for cell in one]
        if way < 0.12:
            shuffle_entries(rng, rows)
        elif way < 0.17:
            shuffle_entries(rng, row)
        elif way < 0.22:
            rows = [one[:column] + one[column + 1 :] for one in rows]
        elif way < 0.3:
            cell = odd_text(rng, str(row[column]), known)
            rows[1:] = [[*one[:column], cell, *one[column + 1 :]] for one in rows[1:]]
        elif way < 0.4:
            row[column:] = [str(rng.choice(NUMBERS)) if NUMBER.fullmatch(cell) else cell for cell in row[column:]]
        else:
            row[column] = "" if way < 0.46 else odd_text(rng, str(row[column]), known)
    return rows


def table_text(rows, delimiter=","):
    csv.writer(text := io.StringIO(), delimiter=delimiter).writerows(rows)
    return text.getvalue()


def spoilt_table(rng, data):
    text = table_text(spoilt_rows(rng, csv.reader(io.StringIO(data.decode()))), rng.choice(",,,;\t|"))
    return text.encode(rng.choice(("utf-8", "utf-8", "utf-8", "utf-8-sig", "utf-16", "cp1252")), "replace")


def spoilt_text(rng, data):
    return odd_text(rng, data.decode("latin-1")).encode("latin-1", "replace")


def spoilt_fields(rng, data):
    """For binary formats: overwrites a number, and keeps the length."""
    data = bytearray(data)
    for _ in times(rng):
        code = rng.choice(("<d", "<d", "<i", ">i", "<h", ">h", "B"))
        if (room := len(data) - struct.calcsize(code)) >= 0:
            at, top = rng.randint(0, room) // (step := rng.choice((1, 4, 4, 4))) * step, 256 ** struct.calcsize(code)
            if code == "<d":
                value = odd_number(rng, struct.unpack_from(code, data, at)[0])
                struct.pack_into(code, data, at, 1e308 if value == 10**400 else value)
            else:
                value = rng.choice((0, 1, 2, 3, 5, 8, 13, 31, -1, top // 2 - 1, top // 2, rng.randrange(top)))
                struct.pack_into(code.upper(), data, at, value % top)
    return bytes(data)


def spoilt_bytes(rng, data):
    at = rng.randrange(len(data) + 1)
    end = min(len(data), at + rng.choice((1, 2, 8, 64)))
    match rng.randrange(6):
        case 0:
            return data[:at]
        case 1:
            return data[:at] + data[end:]
        case 2:
            return data[:end] + data[at:]
        case 3:
            return data[:at] + rng.randbytes(end - at) + data[end:]
        case 4:
            return spoilt_fields(rng, data)
    return data[:at] + bytes(byte ^ 1 << rng.randrange(8) for byte in data[at : at + 1]) + data[at + 1 :]


def spoilt_throughout(rng, data):
    """Changes a word or a number wherever it stands, so that the file's parts still agree."""
    text = data.decode()
    if rng.random() < 0.5:
        old = rng.choice(NUMBER.findall(text) or ["0"])
        new, around = str(odd_number(rng, float(old))), r"(?<![\w.]){}(?![\w.])"
        if rng.random() < 0.3:
            # Also the numbers that start alike, such as all longitudes.
            old, around = old.partition(".")[0], r"(?<![\w.]){}(?=\.)"
            new = rng.choice(("0", "-0", "89", "90", "179", "-179", "180", "9" * 8, "9" * 14, "9" * 200))
    else:
        old, around = rng.choice(WORD.findall(text) or ["a"]), r"\b{}\b"
        new = json.dumps(rng.choice(TEXTS))[1:-1] if text.startswith("{") else rng.choice(TEXTS)
    return re.sub(around.format(re.escape(old)), lambda _: new, text).encode("utf-8", "replace")


def spoilt(rng, data, spoil):
    """Mostly by `spoil`, which knows the format."""
    if (way := rng.random()) < 0.2 and spoil in (spoilt_json, spoilt_lines, spoilt_xml, spoilt_table):
        return spoilt_throughout(rng, data)
    return (spoilt_bytes if way > 0.9 else spoil)(rng, data)


def spoilt_members(rng, members, spoilers):
    """Of the files that make up one input. `spoilers` are by their endings."""
    members, name = dict(members), rng.choice(list(members))
    if (way := rng.random()) < 0.04:
        del members[name]
    elif way < 0.06:
        members[rng.choice(("a/", "../", "", "._")) + name.upper()] = members[name]
    else:
        members[name] = spoilt(rng, members[name], spoilers[name.rpartition(".")[2]])
    return members


def zipped(members):
    with zipfile.ZipFile(data := io.BytesIO(), "w") as packed:
        for name, member in members.items():
            packed.writestr(zipfile.ZipInfo(name), member, zipfile.ZIP_DEFLATED, 1)
    return data.getvalue()


def spoilt_zip(rng, members, spoilers):
    if rng.random() < 0.1:
        return spoilt_bytes(rng, zipped(members))
    return zipped(spoilt_members(rng, members, spoilers))
