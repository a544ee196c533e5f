"""Adds a timetable's lanes and ferries to a site, and says what was read."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date

import shapely

from planner import wording
from planner.importers.box import Box
from planner.importers.placing import with_ids
from planner.importers.sailings.days import day_text
from planner.importers.sailings.trips import Trip
from planner.importers.sailings.vessels import ferry_of, legs_of
from planner.importers.sailings.waters import Waters
from planner.importers.summary import Summary
from planner.scenario import edits
from planner.scenario.items import Ferry
from planner.scenario.model import WORDS, Scenario


@dataclass(frozen=True)
class Rules:
    value: float
    wait_s: float
    tolerance_m: float
    box: Box | None


def with_trips(
    site: Scenario, trips: Sequence[Trip], day: date | None, rules: Rules, summary: Summary, real_names: bool
) -> Scenario:
    """With `real_names`, a vessel is the site's of the same name. A feed's block 1 is not another feed's."""
    summary.require(trips, "there are no sailings in it that can be used.")
    waters = Waters(site, trips, rules.tolerance_m, summary)
    legs = legs_of(trips, waters, rules.wait_s, () if real_names else {f.vessel for f in site.ferries}, summary)
    made = [(leg, ferry) for leg in legs if (ferry := ferry_of(leg, rules.value))]
    lanes = {leg.way.lane.id: leg.way.lane for leg, _ in made}
    for lane in list(lanes.values()):
        if rules.box and not shapely.box(*rules.box).intersects(shapely.LineString(lane.path)):
            summary.leave_out(lanes.pop(lane.id).label, "outside the box, with any ferries")
    made = [(leg, ferry) for leg, ferry in made if ferry.lane in lanes]
    summary.require(made, "there are no sailings in it that can be used.")
    note_unvalued([ferry for leg, ferry in made if leg.value is None], len(made), rules.value, summary)
    waters.tell(list(lanes.values()))
    earlier = Counter(trip.earlier for trip in {id(leg.trip): leg.trip for leg, _ in made}.values())
    read = wording.count(earlier[False], "sailing") + (f" of {day_text(day)}" if day else "")
    read += f", and {earlier[True]:,} from the night before," * bool(earlier[True])
    new = len(lanes.keys() - {lane.id for lane in site.lanes})
    lead = f"Read {read} as {{}}" + f" ({new:,} new)" * (new < len(lanes))
    return with_ferries(edits.put(site, "lanes", *lanes.values()), [ferry for _, ferry in made], lead, summary)


def note_unvalued(unvalued: Sequence[Ferry], total: int, value: float, summary: Summary) -> None:
    """Beside values in thousands, the usual one would leave a ferry all but unguarded."""
    if 0 < len(unvalued) < total:
        count, names = wording.count(len(unvalued), *WORDS["ferries"]), [ferry.name or "a ferry" for ferry in unvalued]
        summary.note(f"With no value in the table, {count} got {wording.number(value)}: {wording.some(names)}.")


def with_ferries(site: Scenario, drafts: Iterable[Ferry], lead: str, summary: Summary) -> Scenario:
    """`lead` starts the summary, with {} for the counts."""
    drafts, fresh = list(drafts), []
    had = Counter((ferry.lane, ferry.timetable) for ferry in site.ferries)
    for ferry in drafts:
        if had[ferry.lane, ferry.timetable]:
            had[ferry.lane, ferry.timetable] -= 1
            summary.leave_out(ferry.name or "a ferry", "which the site has already")
        else:
            fresh.append(ferry)
    lanes, vessels = {ferry.lane for ferry in drafts}, {ferry.vessel for ferry in drafts} - {None}
    counts = wording.count(len(drafts), *WORDS["ferries"]) + f" of {wording.count(len(vessels), 'vessel')}" * bool(
        vessels
    )
    notes = [lead.format(f"{counts} on {wording.count(len(lanes), 'lane')}") + "."]
    if kept := sum(count for (lane, _), count in had.items() if lane in lanes):
        notes.append(
            f"The site keeps {wording.count(kept, 'other ferry', 'other ferries')} on these lanes. "
            "A site holds one day: delete any that are of another."
        )
    summary.notes[:0] = notes
    return replace(site, ferries=(*site.ferries, *with_ids(fresh, site.ferries, "ferry", summary)))
