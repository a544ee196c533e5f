import re
from dataclasses import replace
from datetime import date
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pypdf import PdfReader
from PySide6.QtCore import QRectF
from PySide6.QtPrintSupport import QPrinter

from planner.errors import Cancelled, WatchbillError
from planner.exporters.order import export
from planner.patrols import tangles
from planner.progress import silent
from planner.wording import IMPERIAL
from tests.support.papers import ODD_NAME, always, demo_order, order_of, pages, sheets
from tests.support.sites import crossing, fork, grid
from ui.formats import PACK, SHEETS
from ui.map.labels import Labels
from ui.printing import text
from ui.printing.flow import Block, Flow
from ui.printing.outlets import picture, print_book
from ui.printing.pack import Pack
from ui.printing.pages import MARGIN
from ui.printing.sheets import CrewSheets

DEMOS = ["town", "fairground", "museum", "harbour"]


@pytest.fixture
def printed(tmp_path):
    def printed(order, form=SHEETS):
        printed.warnings = export(order, form.writer, tmp_path / "out.pdf")
        return pages(tmp_path / "out.pdf")

    return printed


def laid_out(order, book=CrewSheets):
    return list(book(order).pages(silent))


@pytest.mark.parametrize("demo", DEMOS)
def test_every_kind_of_sheet_has_its_head_and_sign_off_and_no_odds(printed, tmp_path, demo):
    order = replace(demo_order(demo, 3), paper="letter", unit=0, days=[date(2030, 1, 8)])
    found = printed(order)
    for number, page in enumerate(found, 1):
        head = order.scenario.name, sheets(order)[0].name, "Tuesday 8 January 2030", "Start ", "TRAINING ONLY"
        assert all(words in page for words in (*head, f"Roster {order.roster.number} · Page {number} of {len(found)}"))
    whole = " ".join(found)
    assert (whole.count("Incidents"), whole.count("Signature")) == (1, 1)
    assert "Done at" in whole
    assert not re.search("%|expects|Monday|Thursday", whole)
    first = PdfReader(tmp_path / "out.pdf").pages[0]
    assert (first.mediabox.width, first.mediabox.height, len(first.images)) == (612, 792, 0)


@pytest.mark.parametrize("demo", DEMOS)
def test_the_pack_has_the_result_the_roster_the_weak_spots_and_the_settings(printed, demo):
    order = demo_order(demo, 2)
    found = printed(order, PACK)
    whole, worst = " ".join(found), max(order.result.assessment.listed(), key=lambda one: one.utility)
    parts = (
        "What the plan achieves",
        "he expects",
        "Mon 7 Jan",
        "Tue 8 Jan",
        "Settings",
        "peed",
        "Tuesday 8 January 2030",
    )
    assert all(words in whole for words in parts)
    assert worst.name in whole.partition("The weakest")[2]
    assert all("TRAINING ONLY" in page for page in found)


def test_a_sweep_has_sheets_and_a_pack_with_one_map_for_all_its_days(printed):
    raw = fork(kind="sweep", vehicles=2)
    order = order_of(raw, {"routes": [["e", "e"], ["w", "w"]]}, 3, lengths=IMPERIAL)
    assert sum("Make a U-turn" in page and "330 ft" in page and "0.12 mi" in page for page in printed(order)) == 6
    pack = " ".join(printed(order, PACK))
    assert all(words in pack for words in ("passed last", "2.24 mph"))
    assert pack.partition("The units on the maps")[2].count(" N ") == 1


@pytest.mark.parametrize(
    ("day", "start", "news"),
    [
        (date(2030, 3, 31), "01:59", "The clocks go forward 1 hour. The times below are the new time 03:01"),
        (date(2030, 10, 27), "02:59", "The clocks go back 1 hour. The times below are the new time 02:01"),
        (date(2030, 12, 31), "23:59", "Past midnight: it is now Wednesday 1 January 2031 00:01"),
    ],
)
def test_the_sheet_says_when_the_day_or_the_clocks_change(printed, day, start, news):
    (page,) = printed(order_of(fork(start=start) | {"timezone": "Europe/Berlin"}, always(["e", "e"]), first=day))
    assert news in page
    assert re.search("End 00:02 next day ·" if start == "23:59" else r"End 0[23]:02 \(new time\)", page)


def test_boats_are_told_that_a_change_of_the_clocks_upsets_the_timetable(printed):
    raw = crossing(start="01:58", end="02:02") | {"timezone": "Europe/Berlin"}
    raw["ferries"][0]["timetable"] = [["01:55", 0], ["02:05", 1]]
    order = order_of(raw, {"moves": [[[0, 0, 0], [1, 0, 0]]]} | always([0] * 4), first=date(2030, 3, 31))
    assert "check each sailing" in printed(order)[0]


def test_names_stay_text_and_a_missing_font_is_named(printed):
    raw = fork()
    raw["name"], raw["targets"][0]["name"], raw["edges"][0]["name"] = "Сад Ελλάς", ODD_NAME, "<i>Öst</i> &amp;"
    (page,) = printed(order_of(raw, always(["e", "e"]), units=[ODD_NAME]))
    assert (page.count(ODD_NAME), "Сад Ελλάς" in page, "on <i>Öst</i> &amp;" in page, printed.warnings) == (
        2,
        True,
        True,
        [],
    )
    # Letters of Toto and of Tangut, which few computers have fonts for.
    printed(order_of(raw, always(["e", "e"]), units=["\U0001e290\U00017000"]))
    assert [warning[:31] for warning in printed.warnings] == ["No font on this computer has th"]


@given(st.lists(st.tuples(st.integers(1, 60), st.booleans(), st.booleans()), max_size=60), st.integers(1, 3))
def test_blocks_keep_their_order_and_stay_whole_on_their_pages(sizes, columns):
    blocks = [Block(height, None, keep, row, mark) for mark, (height, keep, row) in enumerate(sizes)]
    flow = Flow(600, 200)
    flow.add(blocks, Block(10, None), columns, Block(15, None))
    assert [one.block for page in flow.pages for one in page if one.block.mark is not None] == blocks
    for page in flow.pages:
        assert all(one.y + one.block.height <= 200 for one in page)
        assert not any(a.x == b.x and a.y + a.block.height > b.y for a, b in combinations(page, 2))


def test_a_sheet_keeps_each_number_on_one_line_with_its_unit():
    words = "Wait 390 m north of the quay, then 12.8 kn from 06:19 for 1.5 km"
    for width in range(90, 400, 5):
        kept = text.lines(words, 13, width)
        spans = [one.layout.lineAt(one.number) for one in kept]
        lines = [words[span.textStart() : span.textStart() + span.textLength()] for span in spans]
        assert ("".join(lines), max(one.width for one in kept) <= width) == (words, True)
        assert not {line.split()[0] for line in lines} & {"m", "kn", "km"}


def long_names():
    raw, long = (
        grid(4, 12, shift_s=1e4, vehicles=1),
        "Wolfeschlegelsteinhausenbergerdorff" * 4 + " of the Holy Cross " * 9,
    )
    for item in (raw, raw["missions"][0], *raw["edges"], *raw["targets"]):
        item["name"] = f"{item.get('id')} {long}"
    raw["targets"][0] = {"id": "t", "node": "2,2", "value": 1, "instructions": long * 30}
    return order_of(raw, always(["h2,2", "h2,2", "h2,1", "h2,1"] * 3), units=["W" * 60], seed=1)


@pytest.mark.parametrize("book", [CrewSheets, Pack])
@pytest.mark.parametrize("demo", [*DEMOS, None])
def test_nothing_is_clipped_and_no_text_lies_on_other_text(monkeypatch, demo, book):
    boxes, drawing, writing = [], text.Line.paint, Labels._write

    def line(self, painter, x, top):
        boxes.append(painter.transform().mapRect(QRectF(x, top + 1, self.width, self.height - 2)))
        drawing(self, painter, x, top)

    def label(self, centre, degrees, words, font, colour):
        if not degrees:
            width = text.width_of(words, font.pixelSize(), font.bold()) - 1
            boxes.append(self.painter.transform().mapRect(QRectF(centre.x() - width / 2, centre.y() - 5, width, 10)))
        writing(self, centre, degrees, words, font, colour)

    monkeypatch.setattr(text.Line, "paint", line)
    monkeypatch.setattr(Labels, "_write", label)
    chosen = book(demo_order(demo, unit=0) if demo else long_names())
    size = chosen.paper.pixels
    inside = QRectF(0, 0, size.width(), size.height()).adjusted(MARGIN - 1, MARGIN - 1, 1 - MARGIN, 1 - MARGIN)
    for page in chosen.pages(silent):
        boxes.clear()
        picture(chosen, page, int(size.width()))
        assert len(boxes) > 5
        assert all(map(inside.contains, boxes))
        assert not any(one.intersects(other) for one, other in combinations(boxes, 2))


def knotted():
    """A long straight drive with a maze of small blocks at its far end."""
    raw = grid(4, 1, shift_s=1e5, vehicles=1, depot="far")
    raw["nodes"] = [node | {"x": node["x"] / 3, "y": node["y"] / 3} for node in raw["nodes"]] + [
        {"id": "far", "x": -9000, "y": 0}
    ]
    raw["edges"] = [edge | {"oneway": False} for edge in raw["edges"]] + [
        {"id": "road", "from": "far", "to": "0,0", "name": "Road"}
    ]
    maze = ["h0,0", "v1,0", "h1,1", "v2,1", "h2,1", "v1,1", "h1,0", "v0,0"]
    return order_of(raw, always(["road", *maze, "road"]))


def test_only_a_tangle_gets_a_closer_map(printed):
    assert re.findall("Closer map .*? km to .*? km", " ".join(printed(knotted()))) == [
        "Closer map A, from 9.00 km to 9.26 km"
    ]
    assert "Closer map" not in printed(order_of(fork(), always(["e", "e"])))[0]


def test_crowded_checkpoints_all_get_a_closer_map():
    rng = np.random.default_rng(1)
    points = np.vstack([rng.normal(0, 5, (10, 2)), rng.normal(900, 5, (10, 2)), [[0, 900]]])
    assert sorted(sorted(group.tolist()) for group in tangles.clusters(points, 0.5, 600, 250)) == [
        [*range(10)],
        [*range(10, 20)],
    ]


def test_a_cards_index_names_the_page_of_each_response(printed):
    order = demo_order("fairground", unit=0)
    found, checked = printed(order), 0
    for sensor in order.scenario.sensors:
        row = found[0].partition(f"{sensor.name} Alarm")[2].partition("Alarm 3: ")
        for page in re.findall(r"page (\d+)", row[0] + row[2][:8]):
            assert f"{sensor.name}: alarm" in found[int(page) - 1]
            checked += 1
    assert checked >= 3


def test_a_printer_gets_the_same_pages(printed, tmp_path):
    order, printer = demo_order("town", unit=0), QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setOutputFileName(str(tmp_path / "printer.pdf"))
    print_book(CrewSheets(order), printer, silent)
    squeezed = [
        [page.replace(" ", "") for page in found] for found in (pages(tmp_path / "printer.pdf"), printed(order))
    ]
    assert squeezed[0] == squeezed[1]


def test_a_cancelled_print_says_how_many_pages_have_gone(tmp_path):
    def progress(stage, share):
        if share:
            raise Cancelled

    (printer := QPrinter()).setOutputFileName(str(tmp_path / "printer.pdf"))
    with pytest.raises(WatchbillError, match="stopped, but 1 page will still print"):
        print_book(CrewSheets(order_of(fork(), always(["e", "e"]), 2)), printer, progress)


def test_a_long_sheet_can_be_cancelled_between_its_pages(tmp_path):
    told = []

    def progress(stage, share):
        told.append(stage)
        if len(told) == 4:
            raise Cancelled

    with pytest.raises(Cancelled):
        export(demo_order("museum"), SHEETS.writer, tmp_path / "out.pdf", progress)
    assert (set(told), list(tmp_path.iterdir())) == ({"Monday 7 January 2030, Guard"}, [])
