"""Rosters to export, and their PDFs read back."""

from datetime import date
from functools import cache

from pypdf import PdfReader

import planner
import resources
from planner.exporters.order import Order
from planner.plans.rosters import draw_roster
from planner.plans.scoring import verify
from planner.scenario.results import Plan
from planner.scenario.storage import read_scenario

ODD_NAME = "=1+1 <b>Süd & Co"
MONDAY = date(2030, 1, 7)


def pages(path):
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]


@cache
def _demo(name):
    site = planner.load(resources.demos()[name])
    return site, verify(site, site.plans[0])


def demo_order(name, days=1, seed=1, **options):
    site, result = _demo(name)
    return Order(site, draw_roster(site, result, MONDAY, days, seed), result, **options)


def order_of(raw, strategy, days=1, first=MONDAY, seed=None, units=(), **options):
    site, mission = read_scenario(raw), raw["missions"][0]
    result = verify(site, Plan(mission=mission["id"], kind=mission["kind"], strategy=strategy))
    return Order(site, draw_roster(site, result, first, days, seed, units), result, **options)


def always(*routes):
    return {"lottery": [{"probability": 1, "routes": list(routes)}]}


def sheets(order):
    return [sheet for sheet, _ in order.sheets()]
