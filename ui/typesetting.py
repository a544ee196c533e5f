"""Sets a page of Markdown for reading. Qt's own is cramped, has no anchors, and shows pictures at full size."""

import re
from collections.abc import Iterator
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import (
    QFontDatabase,
    QImage,
    QTextBlock,
    QTextCharFormat,
    QTextCursor,
    QTextDocument,
    QTextFormat,
    QTextFragment,
    QTextFrameFormat,
    QTextTable,
)

from ui.theme import Theme

MARGIN_PX, PICTURE_PX = 22, 700
LARGER = 1.12


def anchor_of(heading: str) -> str:
    """As GitHub spells it, so that one link serves in both places."""
    return re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")


def set_page(page: QTextDocument, markdown: str, folder: Path, theme: Theme) -> None:
    font = page.defaultFont()
    font.setPointSizeF(font.pointSizeF() * LARGER)
    page.setDefaultFont(font)
    page.setUndoRedoEnabled(False)
    # Qt drops a heading's size after any code in it.
    page.setMarkdown(re.sub(r"(?m)^#+ .*", lambda heading: heading[0].replace("`", ""), markdown))
    page.setDocumentMargin(MARGIN_PX)
    for table in page.rootFrame().childFrames():
        if isinstance(table, QTextTable):
            _rule(table, theme)
    block = page.begin()
    while block.isValid():
        _space(block, theme)
        for fragment in list(_fragments(block)):
            _dress(page, fragment, folder, theme)
        block = block.next()


def _rule(table: QTextTable, theme: Theme) -> None:
    shape = table.format()
    shape.setBorderCollapse(True)
    shape.setBorder(1)
    shape.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
    shape.setBorderBrush(theme.line)
    shape.setCellPadding(5)
    shape.setBottomMargin(10)
    table.setFormat(shape)


def _space(block: QTextBlock, theme: Theme) -> None:
    cursor, shape = QTextCursor(block), block.blockFormat()
    if shape.headingLevel():
        shape.setTopMargin(18 * bool(block.position()))
        shape.setBottomMargin(6)
        anchor = QTextCharFormat()
        anchor.setAnchor(True)
        anchor.setAnchorNames([anchor_of(block.text())])
        cursor.movePosition(QTextCursor.MoveOperation.EndOfBlock, QTextCursor.MoveMode.KeepAnchor)
        cursor.mergeCharFormat(anchor)
    elif shape.hasProperty(QTextFormat.Property.BlockCodeLanguage):
        shape.setBackground(theme.window)
        shape.setNonBreakableLines(False)
    elif not cursor.currentTable():
        shape.setTopMargin(2 if block.textList() else 8)
        shape.setBottomMargin(4 if block.textList() else 8)
    cursor.setBlockFormat(shape)


def _fragments(block: QTextBlock) -> Iterator[tuple[int, int, QTextCharFormat]]:
    walk = block.begin()
    while not walk.atEnd():
        fragment: QTextFragment = walk.fragment()
        yield fragment.position(), fragment.length(), fragment.charFormat()
        walk += 1


def _dress(page: QTextDocument, fragment: tuple[int, int, QTextCharFormat], folder: Path, theme: Theme) -> None:
    start, length, look = fragment
    if look.isImageFormat():
        look = look.toImageFormat()
        image = QImage(str(folder / look.name()))
        # Twice the size that it is shown at keeps it sharp on a dense screen.
        width = min(PICTURE_PX, image.width())
        fitted = image.scaledToWidth(2 * width, Qt.TransformationMode.SmoothTransformation) if width else image
        page.addResource(QTextDocument.ResourceType.ImageResource, QUrl(look.name()), fitted)
        look.setWidth(width)
    if look.anchorHref():
        look.setForeground(theme.accent)
    if look.fontFixedPitch() or look.fontFamilies():
        look.setFontFamilies([QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont).family()])
    cursor = QTextCursor(page)
    cursor.setPosition(start)
    cursor.setPosition(start + length, QTextCursor.MoveMode.KeepAnchor)
    cursor.setCharFormat(look)
