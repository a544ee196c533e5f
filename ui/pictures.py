"""Reads the pictures that a site is traced over: PNG, JPEG and SVG."""

import base64
import binascii
import re
from pathlib import Path
from xml.etree import ElementTree

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring
from PySide6.QtCore import QBuffer, QByteArray, QSize, Qt
from PySide6.QtGui import QImage, QImageReader, QPainter
from PySide6.QtSvg import QSvgRenderer

from planner import files, limits
from planner.errors import InputError, about
from planner.scenario.memo import by_identity

SUFFIXES = (".png", ".jpg", ".jpeg", ".svg")
MAGIC = {b"\x89PNG": "png", b"\xff\xd8\xff": "jpeg"}
LONGEST_PX, SVG_PX, SHORTEST_PX = 6000, 4096, 400
INNER_LINK = re.compile(r"#|data:image/(png|jpeg);base64,(iVBOR|/9j/)")
Ratio = Qt.AspectRatioMode.KeepAspectRatio


def is_picture(path: Path) -> bool:
    return path.suffix.lower() in SUFFIXES or files.read_bytes(path, 8).startswith(tuple(MAGIC))


def read_picture(path: Path) -> str:
    """The file in Base64, once it is known to show."""
    with about(path):
        data = files.read_bytes(path, limits.PICTURE.most + 1)
        limits.PICTURE.check(len(data))
        if isinstance(images := _images(text := base64.b64encode(data).decode()), InputError):
            raise images
    return text


def images_of(text: str) -> list[QImage]:
    """The picture at its full size and at ever smaller ones, for smooth zooming. Empty if it is damaged."""
    return [] if isinstance(images := _images(text), InputError) else images


def fault_of(text: str) -> InputError | None:
    return images if isinstance(images := _images(text), InputError) else None


@by_identity
def _images(text: str) -> list[QImage] | InputError:
    try:
        data = base64.b64decode(text)
        kind = next((kind for magic, kind in MAGIC.items() if data.startswith(magic)), None)
        images = [_raster(data, kind) if kind else _drawing(data)]
    except (binascii.Error, ValueError):
        return InputError("the picture's data are damaged")
    except InputError as error:
        return error
    while min(images[-1].width(), images[-1].height()) > SHORTEST_PX:
        images.append(images[-1].scaled(images[-1].size() / 2, Ratio, Qt.TransformationMode.SmoothTransformation))
    return images


def _raster(data: bytes, kind: str) -> QImage:
    buffer = QBuffer()
    buffer.setData(data)
    reader = QImageReader(buffer, QByteArray(kind.encode()))
    # A phone stores which way up it was held.
    reader.setAutoTransform(True)
    size = reader.size()
    limits.PIXELS.check(size.width() * size.height())
    QImageReader.setAllocationLimit(8 * limits.PIXELS.most // limits.MB)
    if max(size.width(), size.height()) > LONGEST_PX:
        reader.setScaledSize(size.scaled(LONGEST_PX, LONGEST_PX, Ratio).expandedTo(QSize(1, 1)))
    # The JPEG reader fills in a missing end with grey, and says nothing.
    cut_off = (
        kind == "jpeg"
        and data.rfind(b"\xff\xd9") < data.rfind(b"\xff\xda")
        and data.count(b"\xff\xda") <= data.count(b"\xff\xd9") + 1
    )
    if (image := reader.read()).isNull() or cut_off:
        raise InputError(f"this {kind.upper()} picture is cut off or damaged")
    return image.convertToFormat(
        QImage.Format.Format_ARGB32_Premultiplied if image.hasAlphaChannel() else QImage.Format.Format_RGB32
    )


def _drawing(data: bytes) -> QImage:
    renderer = QSvgRenderer(QByteArray(_self_contained(data)))
    if not renderer.isValid() or renderer.defaultSize().isEmpty():
        raise InputError("this SVG drawing is empty or damaged")
    size = renderer.defaultSize().scaled(SVG_PX, SVG_PX, Ratio).expandedTo(QSize(1, 1))
    image = QImage(size, QImage.Format.Format_RGB32)
    image.fill(Qt.GlobalColor.white)
    with QPainter(image) as painter:
        renderer.render(painter)
    return image


def _self_contained(data: bytes) -> bytes:
    """Qt would load the files that a drawing links to. Writing it out again also drops linked style sheets."""
    try:
        root = fromstring(data)
    except DefusedXmlException as error:
        raise InputError("this SVG drawing defines entities. Save it as plain SVG, or as PNG.") from error
    except (ElementTree.ParseError, LookupError) as error:
        raise InputError("this is not a PNG, JPEG or SVG picture, or it is cut off") from error
    if root.tag.rpartition("}")[2] != "svg":
        raise InputError("this is not a PNG, JPEG or SVG picture")
    level, depth = [root], 0
    while level:
        level = [child for element in level for child in element]
        limits.DEPTH.check(depth := depth + 1)
    for element in root.iter():
        element.tag = element.tag.removeprefix("{http://www.w3.org/2000/svg}")
        for name in [name for name in element.attrib if name.endswith("href")]:
            if not INNER_LINK.match(link := element.attrib.pop(name).strip()):
                if element.tag in ("image", "feImage"):
                    raise InputError("this SVG drawing links to another file. Embed its pictures, or save it as PNG.")
            else:
                element.set("xlink:href", link)
    root.set("xmlns", "http://www.w3.org/2000/svg")
    root.set("xmlns:xlink", "http://www.w3.org/1999/xlink")
    return bytes(ElementTree.tostring(root, encoding="utf-8"))
