"""Parses XML with no entities and no outside references, and drops its namespaces."""

import re
from pathlib import Path
from xml.etree.ElementTree import Element, TreeBuilder

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser, ParseError

from planner import files, limits
from planner.errors import InputError
from planner.importers.options import Options

DECLARED = re.compile(rb"""<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")
CHUNK = 1 << 20
# Expat's codes for a document that ends too soon.
UNFINISHED = (3, 5, 6, 20)
ENTITIES = "it defines XML entities, which are refused: they can pull in other files"


class PlainTree(TreeBuilder):
    """Drops the tags' namespaces, and stops at the limit of nesting."""

    def __init__(self) -> None:
        super().__init__()
        self._depth, self._plain = 0, dict[str, str]()

    def start(self, tag: str, attributes: dict[str, str], /) -> Element:
        self._depth += 1
        limits.DEPTH.check(self._depth)
        return super().start(self._plain.get(tag) or self._plain.setdefault(tag, tag.rpartition("}")[2]), attributes)

    def end(self, tag: str, /) -> Element:
        self._depth -= 1
        return super().end(self._plain[tag])


def parse(path: Path, options: Options) -> tuple[Element, bool]:
    """(the root, whether the encoding was a guess)."""
    declared = match[1].decode() if (match := DECLARED.match(files.read_start(path))) else "utf"
    # An editor that saves in another encoding leaves the declaration as it was.
    trusted = not declared.lower().startswith("utf") and not files.is_mostly_utf8(files.read_bytes(path))
    text, guessed = files.read_text(path, options.encoding or (declared if trusted else None))
    text = text.strip("\x1a \t\r\n")
    parser = DefusedXMLParser(target=PlainTree())
    try:
        for start in range(0, len(text), CHUNK):
            options.progress("Reading the file", start / len(text))
            parser.feed(text[start : start + CHUNK])
        root: Element = parser.close()
    except DefusedXmlException as error:
        raise InputError(ENTITIES) from error
    except ParseError as error:
        cause = "the file is cut off" if error.code in UNFINISHED else "this is not valid XML"
        raise InputError(f"{cause} ({error})") from error
    return root, guessed


def text_of(element: Element | None) -> str | None:
    return None if element is None else (element.text or "").strip() or None
