"""The manual, in a window of its own. It follows links to its own pages only, so never to the network."""

import re
from pathlib import Path

from PySide6.QtCore import QObject, Qt, QUrl
from PySide6.QtGui import QKeySequence, QShortcut, QTextCursor, QTextDocument
from PySide6.QtWidgets import QLineEdit, QListWidget, QListWidgetItem, QSplitter, QTextBrowser, QWidget

import resources
from planner.version import VERSION
from ui import typesetting, widgets
from ui.look import Look
from ui.tabbing import Dialog

CONTENTS, ABOUT, LICENCES = "README", "about", "licences"
SIZE = (1080, 720)
PAGE = Qt.ItemDataRole.UserRole
ABOUT_TEXT = f"""# Watchbill {VERSION}

It plans security patrols that an attacker cannot predict, and proves how near the best they are. It never uses
the network.

Its figures assume an attacker who knows the plan's odds but not the day's draw. Each mission's page says what else they
assume, and when not to trust them.

Watchbill is built on Qt, through PySide (both under the LGPL 3), and on other open libraries.
"""


def pages() -> dict[str, str]:
    """Their text by name, in the order of the contents page."""
    found = {path.stem: path.read_text(encoding="utf-8") for path in resources.manual().glob("*.md")}
    order = [CONTENTS, *re.findall(r"\]\((\w[\w-]*)\.md\)", found.get(CONTENTS, "")), *sorted(found)]
    notices = f"[Their licences]({LICENCES}.md)" if _notices().is_file() else "Each came with its licence."
    return {name: found[name] for name in order if name in found} | {ABOUT: ABOUT_TEXT + notices}


def _notices() -> Path:
    return resources.FOLDER / "NOTICES.txt"


class Manual(QObject):
    """Makes the window when it is first wanted."""

    def __init__(self, window: QWidget, look: Look) -> None:
        super().__init__(window)
        self._window, self._look = window, look
        self._reader: Reader | None = None

    def show_page(self, place: str | None = None) -> None:
        """A page's name, and perhaps `#` and one of its headings."""
        self._reader = self._reader or Reader(self._window, self._look)
        self._reader.show()
        self._reader.activateWindow()
        self._reader.go(place or CONTENTS)

    def show_about(self) -> None:
        self.show_page(ABOUT)


class Reader(Dialog):
    def __init__(self, parent: QWidget, look: Look) -> None:
        super().__init__(parent)
        self.setWindowTitle("Watchbill's manual")
        self._look, self._pages = look, pages()
        self.page = ""
        self._trail: list[tuple[str, int]] = []
        self.search = QLineEdit(placeholderText="Search the manual", clearButtonEnabled=True)
        widgets.describe(self.search, "Search the manual", "Lists the pages that hold these words. Enter goes on.")
        self.contents = QListWidget()
        self.contents.setWordWrap(True)
        self.contents.setSpacing(2)
        widgets.describe(self.contents, "Pages")
        for name, text in self._pages.items():
            QListWidgetItem(text.partition("\n")[0].lstrip("# ").partition(" (`")[0], self.contents).setData(PAGE, name)
        self.text = QTextBrowser(openLinks=False)
        self.text.setMinimumWidth(420)
        widgets.describe(self.text, "Page")
        self._back = widgets.button("Back", self._go_back, tip="The page before (Alt+Left).")
        sides = QSplitter(childrenCollapsible=False, handleWidth=1)
        side = widgets.column(widgets.row(self.search, self._back), self.contents, margin=widgets.MARGIN)
        sides.addWidget(widgets.holder(side))
        sides.addWidget(self.text)
        sides.setSizes([260, 820])
        sides.setStretchFactor(1, 1)
        self.setLayout(widgets.column(sides))
        room = self.screen().availableSize()
        self.resize(min(SIZE[0], room.width()), min(SIZE[1], room.height() - 60))
        self.text.anchorClicked.connect(self._follow)
        self.contents.currentItemChanged.connect(self._chosen)
        self.search.textChanged.connect(self._narrow)
        self.search.returnPressed.connect(self._find_next)
        QShortcut(QKeySequence.StandardKey.Find, self, self.search.setFocus)
        QShortcut(QKeySequence.StandardKey.Back, self, self._go_back)
        look.changed.connect(self._dress)

    def go(self, place: str) -> None:
        name, _, heading = place.partition("#")
        if self.page:
            self._trail.append((self.page, self.text.verticalScrollBar().value()))
        self._show(name or self.page)
        self.text.scrollToAnchor(heading)

    def _show(self, name: str) -> None:
        self.page = name if name in self._pages or (name == LICENCES and _notices().is_file()) else CONTENTS
        page = QTextDocument(self.text)
        if self.page == LICENCES:
            page.setPlainText(_notices().read_text(encoding="utf-8"))
        else:
            typesetting.set_page(page, self._pages.get(self.page, ""), resources.manual(), self._look.theme)
        # The browser deletes the page before this one, since that is its child.
        self.text.setDocument(page)
        self._back.setEnabled(bool(self._trail))
        self.contents.blockSignals(True)
        self.contents.setCurrentRow(list(self._pages).index(self.page) if self.page in self._pages else -1)
        self.contents.blockSignals(False)

    def _dress(self) -> None:
        self._trail.append((self.page, self.text.verticalScrollBar().value()))
        self._go_back()

    def _go_back(self) -> None:
        if self._trail:
            name, scrolled = self._trail.pop()
            self._show(name)
            self.text.verticalScrollBar().setValue(scrolled)

    def _follow(self, link: QUrl) -> None:
        if link.isRelative():
            self.go(f"{link.path().removesuffix('.md')}#{link.fragment()}")

    def _chosen(self, item: QListWidgetItem | None) -> None:
        if item:
            self.go(item.data(PAGE))
            self.text.find(self.search.text())

    def _holders(self) -> list[str]:
        words = " ".join(self.search.text().casefold().split())
        return [name for name, text in self._pages.items() if words in " ".join(text.casefold().split())]

    def _narrow(self) -> None:
        holders = self._holders()
        for row, name in enumerate(self._pages):
            self.contents.setRowHidden(row, name not in holders)
        self.text.moveCursor(QTextCursor.MoveOperation.Start)
        self.text.find(self.search.text())

    def _find_next(self) -> None:
        if not self.text.find(self.search.text()) and (holders := self._holders()):
            self.go(holders[(holders.index(self.page) + 1) % len(holders) if self.page in holders else 0])
            self.text.find(self.search.text())
