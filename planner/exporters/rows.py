"""A sheet as rows of named cells, for tables and map layers. See docs/sheets.md for the columns."""

from collections.abc import Iterator
from datetime import date, datetime

from planner.exporters.order import Order
from planner.patrols.sheet import Run, Sheet

Cell = str | int | float | date | datetime | None
Row = dict[str, Cell]


def head(order: Order, sheet: Sheet, run: Run) -> Row:
    """What tells one run from another."""
    row: Row = {"roster": order.roster.number, "date": sheet.date, "draw": sheet.draw or "1", "unit": sheet.name}
    if alarm := run.patrol.alarm:
        row |= {"sensor": alarm.name, "alarm": alarm.draw}
    return row | ({"use": "training only"} if order.roster.seeded else {})


def summary(order: Order, sheet: Sheet, run: Run) -> Row:
    track, lengths = run.track, run.lengths
    times: Row = {"start": run.clock.local(0), "end": run.clock.local(round(track.end_s))} if run.clock else {}
    return (
        head(order, sheet, run)
        | times
        | {
            "duration_s": round(track.end_s, 1),
            f"total_{lengths.large}": round(track.length_m / lengths.large_m, 3),
            "from": track.base,
            "checkpoints": len(track.stops),
        }
    )


def cue_rows(order: Order, sheet: Sheet, run: Run) -> Iterator[Row]:
    first, lengths, placed = head(order, sheet, run), run.lengths, run.globe.placed
    places = run.globe.coordinates([cue.point for cue in run.cues]).round(7 if placed else 2).tolist()
    for step, (cue, place) in enumerate(zip(run.cues, places, strict=True), 1):
        row: Row = first | {"step": step}
        row |= {"time": run.clock.local(round(cue.time_s))} if run.clock else {"deadline_s": cue.due_s}
        yield row | {
            "after_s": round(cue.time_s, 1),
            "action": cue.action,
            "checkpoint": cue.checkpoint,
            "text": cue.text,
            "street": cue.street or None,
            "note": cue.note or None,
            f"leg_{lengths.small}": None if cue.leg_m is None else round(cue.leg_m / lengths.small_m, 1),
            f"total_{lengths.large}": round(cue.at_m / lengths.large_m, 3),
            **dict(zip(("lon", "lat") if placed else ("x", "y"), place, strict=True)),
        }
