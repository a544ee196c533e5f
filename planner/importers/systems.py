"""Coordinate systems from text. PROJ can be told to read files, so only harmless definitions reach it."""

import re

import pyproj

from planner.scenario.model import GLOBE

CODE = re.compile(
    r"(?:urn:ogc:def:crs:|https?://www\.opengis\.net/def/crs/)?(EPSG|ESRI|OGC|IGNF) ?[:/ ](?:[\d.]*[:/])? ?(\w+)",
    re.IGNORECASE,
)
PARAMETER = re.compile(
    r"\+(?:(?:proj|zone|ellps|datum|units|type|axis|pm|a|b|R|rf|f|k|k_0|x_0|y_0|lat_[012]|lat_ts|lon_[012]|lonc"
    r"|alpha|gamma|to_meter|towgs84)=[\w.,+-]+|south|north|no_defs|wktext|no_uoff|nadgrids=@null)"
)
WKT = re.compile(r"(PROJCS|GEOGCS|COMPD_CS|PROJCRS|GEOGCRS|GEODCRS|COMPOUNDCRS|BOUNDCRS)\s*\[", re.IGNORECASE)
EXTENSION = re.compile(r',\s*EXTENSION\s*\[\s*"PROJ4"\s*,\s*"([^"]*)"\s*\]', re.IGNORECASE)
NAMES_FILES = re.compile(r'PARAMETERFILE|EXTENSION|GEOIDMODEL|"PROJ[ -]|\b(proj|init|file|\w*grids)\s*=', re.IGNORECASE)
LONGEST = 20_000
WGS84 = pyproj.CRS(GLOBE)


def by_code(text: str) -> pyproj.CRS | None:
    text = text.strip()
    if text.upper().replace(" ", "") in ("WGS84", "CRS84"):
        return WGS84
    code = CODE.fullmatch(f"EPSG:{text}" if text.isdigit() else text)
    return _made(f"{code[1].upper()}:{code[2].upper()}") if code else None


def stated(text: str | None) -> pyproj.CRS | str | None:
    """What a file says: a code, WKT, a PROJ string or OSMnx's dictionary. If it is unreadable, its first words."""
    if not (text := (text or "").strip()) or re.match(r'(LOCAL_CS|ENGCRS|\w+\["Undefined)', text):
        return None
    if len(text) > LONGEST:
        found = None
    elif init := re.search(r"init\W+(epsg:\d+)", text, re.IGNORECASE):
        found = by_code(init[1])
    elif WKT.match(text):
        plain = EXTENSION.sub(lambda match: "" if _is_harmless(match[1]) else match[0], text)
        found = None if NAMES_FILES.search(plain) else _made(text)
    else:
        proj = _from_dictionary(text) if text.startswith("{") else text
        found = _made(proj) if _is_harmless(proj) else by_code(text)
    return found or text[:60]


def in_words(crs: pyproj.CRS | str) -> str:
    if isinstance(crs, str):
        return crs
    operation = crs.coordinate_operation
    name = operation.name if crs.name == "unknown" and operation else crs.name.replace("_", " ")
    return "longitude and latitude" if name == "unknown" else name


def _from_dictionary(text: str) -> str:
    pairs = re.findall(r"""['"](\w+)['"]\s*:\s*u?['"]?([^'"}]*?)['"]?\s*(?=,\s*u?['"]|})""", text)
    return " ".join(f"+{name}" if value == "True" else f"+{name}={value}" for name, value in pairs if value != "False")


def _is_harmless(proj: str) -> bool:
    return bool(proj.split()) and all(PARAMETER.fullmatch(word) for word in proj.split())


def _made(text: str) -> pyproj.CRS | None:
    try:
        crs = pyproj.CRS(text)
    except pyproj.exceptions.ProjError:
        return None
    return crs if crs.is_projected or crs.is_geographic else None
