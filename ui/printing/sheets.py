"""The crew's sheet for one unit and day: a head, maps, the cues, and lines for incidents and a signature."""

from collections.abc import Callable, Iterator

from planner import wording
from planner.patrols.sheet import Run, Sheet
from ui.printing.cards import add_card
from ui.printing.charts import Charts
from ui.printing.cue_table import CueTable, cue_blocks
from ui.printing.flow import Flow
from ui.printing.pages import Book, Head, Page, Paper
from ui.printing.rounds import RoundTables, repeats_itself
from ui.printing.sign_off import add_sign_off

SECRET = "Show this sheet to nobody outside the crew."
ROADS, ON_TIME = "Signs and barriers come first.", "Keep to the order and the times."
AT_SEA = "Not for navigation. Check the day's sailings."
# The overview gives way, down to the last of these shares of the page, if that saves a page.
MAP_SHARES = (0.62, 0.52, 0.42)
LEAST_MAP_PX = 240


class CrewSheets(Book):
    def add(self, sheet: Sheet) -> list[Page]:
        patrol = sheet.runs[0].patrol
        caution = AT_SEA if patrol.escort else ON_TIME if patrol.round else ROADS
        head = Head(self.paper, sheet.name, wording.day(sheet.date), sheet.facts(), f"{caution} {SECRET}", sheet.draw)
        if sheet.shift is None:
            return head.pages(add_card(head.flow(), self.paper, sheet), sheet.unit)
        flows = _shift_flows(self.paper, sheet.shift, sheet.unit, head.flow)
        return head.pages(min(flows, key=lambda flow: len(flow.pages)), sheet.unit)


def _shift_flows(paper: Paper, run: Run, unit: int, new_flow: Callable[[], Flow]) -> Iterator[Flow]:
    """The same sheet with ever smaller overviews."""
    rounds = RoundTables(paper, run) if repeats_itself(run) else None
    charts, table = Charts(paper, run, unit, in_order=not (rounds or run.patrol.escort)), CueTable(paper, run)
    views = [charts.view(LEAST_MAP_PX, share * new_flow().height) for share in MAP_SHARES]
    closer = charts.closer(views[0])
    blocks = [block for one in closer for block in one.blocks] if rounds else list(cue_blocks(table, closer))
    for view in dict.fromkeys(views):
        # It does not shrink into a tangle.
        if view != views[0] and (closer or charts.closer(view)):
            return
        flow = new_flow()
        flow.add([charts.overview(view, closer), *blocks], table.heads)
        if rounds:
            rounds.add_to(flow)
        add_sign_off(flow, paper)
        yield flow
