"""Counts what a text file holds before it is parsed. An unusual spelling escapes, and meets the limit later."""

from pathlib import Path

from planner import files, limits
from planner.importers.options import Options

OWN = {"junction": "nodes", "street": "edges", "target": "targets", "sensor": "sensors", "lane": "lanes"}
OWN_MARKS = {group: [f'"watchbill":{gap}"{kind}"' for gap in ("", " ")] for kind, group in OWN.items()}
XML_FEATURES = ("</Placemark>", "<wpt ", "<trk>", "<rte>", "<node ", "<edge ")
XML_LINES = ("</LineString>", "<trk>", "<rte>")
DIRECTED = 'edgedefault="directed"'


def check_geojson(path: Path, options: Options) -> None:
    if b'"watchbill"' in files.read_start(path):
        found = files.tally(path, [mark for marks in OWN_MARKS.values() for mark in marks])
        for group, marks in OWN_MARKS.items():
            limits.ITEMS[group].check(sum(found[mark] for mark in marks))
    else:
        found = files.tally(path, ('"Feature"', 'LineString"'))
        options.check_size(found['"Feature"'], found['LineString"'])


def check_markup(path: Path, options: Options) -> None:
    found = files.tally(path, {*XML_FEATURES, *XML_LINES, DIRECTED})
    # A directed graph lists a two-way street once each way.
    edges = -(-found["<edge "] // 2) if found[DIRECTED] else found["<edge "]
    options.check_size(sum(found[tag] for tag in XML_FEATURES), edges + sum(found[tag] for tag in XML_LINES))
