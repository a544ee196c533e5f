import re

import pytest
from PySide6.QtCore import Qt, QUrl
from PySide6.QtTest import QTest

import resources
from planner.missions.registry import KINDS
from tests.support.sites import fork
from ui import manual
from ui.typesetting import anchor_of


@pytest.fixture
def reader(user):
    user.click("Five-minute start")
    return user.shown(manual.Reader)[0]


def first_line_on_show(reader):
    return reader.text.cursorForPosition(reader.text.viewport().rect().topLeft()).block().text()


def test_every_link_and_picture_of_the_manual_leads_somewhere_in_it():
    pages, broken = manual.pages(), []
    for name, text in pages.items():
        for link in re.findall(r"\]\(([^)\s]+)\)", text):
            path, _, anchor = link.partition("#")
            headings = re.findall(r"(?m)^#+ (.*)", pages.get(path.removesuffix(".md") or name, ""))
            if not (resources.manual() / path).exists() or (anchor and anchor not in map(anchor_of, headings)):
                broken.append(f"{name}: {link}")
    assert broken == []


def test_the_contents_list_every_page_and_each_kind_has_one_with_its_caveats():
    pages = manual.pages()
    assert {name for name in pages if f"({name}.md)" not in pages[manual.CONTENTS]} == {manual.CONTENTS, manual.ABOUT}
    assert [name for name in KINDS if "\n## When not to trust it\n" not in pages[name]] == []


def test_a_result_leads_to_its_caveats_and_f1_to_its_page(user, saved):
    user.open(saved(fork()))
    user.click("Caveats")
    (reader,) = user.shown(manual.Reader)
    assert (reader.page, first_line_on_show(reader)) == ("routes", "When not to trust it")
    user.press("F1")
    assert first_line_on_show(reader).startswith("Random street patrols")


def test_links_are_followed_within_the_manual_only(user, reader):
    for link in ("alarm.md#settings", "https://example.org/window.md", "file:///window.md"):
        reader.text.anchorClicked.emit(QUrl(link))
        assert (reader.page, first_line_on_show(reader)) == ("alarm", "Settings")
    user.click("Back")
    assert reader.page == "start"


def test_search_lists_the_pages_that_hold_the_words_and_goes_to_them(user, reader):
    user.enter("Search the manual", "CRASH.LOG", then=None)
    rows = [reader.contents.item(row) for row in range(reader.contents.count())]
    assert "When things go wrong" in (listed := [row.text() for row in rows if not row.isHidden()])
    assert "Teaching" not in listed
    QTest.keyClick(reader.search, Qt.Key.Key_Return)
    assert reader.text.textCursor().selectedText() == "crash.log"
