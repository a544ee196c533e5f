"""Chooses the layer of a file that an import reads."""

from collections.abc import Sequence
from dataclasses import replace

from planner import wording
from planner.errors import Ambiguous, InputError
from planner.importers.columns import usual_ends
from planner.importers.features import Layer, LayerInfo, Offer, key
from planner.importers.formats.opening import GTFS, OSM, Source
from planner.importers.options import Options
from planner.importers.sailings.headings import is_timetable
from planner.importers.summary import Summary

EVERY = "*"


def chosen_layer(source: Source, role: str, options: Options, summary: Summary) -> Layer:
    offers = source.offers
    if source.format == GTFS:
        raise InputError(f"this is {GTFS}, which gives ferries, but no {role}")
    if source.format == OSM:
        raise InputError(f"this is {OSM}, which gives streets or ferry lanes, but no {role}")
    if not offers:
        raise InputError(" ".join([f"this is {source.format} with nothing in it to import.", *source.notes]))
    fitting = suitable(offers, role)
    if options.layer == EVERY:
        taken = fitting or offers[:1]
    elif options.layer is not None:
        taken = [offer_named(offers, options.layer)]
    elif len(offers) == 1 or len(fitting) == 1:
        taken = fitting or offers
    elif not fitting and not any(offer.unsure for offer in offers):
        needed = "lines" if role in ("streets", "ferries") else "points or areas"
        raise InputError(f"none of its layers holds {needed}: {_listed(offers)}")
    else:
        among = fitting or offers
        raise Ambiguous(
            f"it has several layers that could hold the {role}: {_listed(among)}. Which one is meant?",
            f"Name it with --layer, or take them all with --layer '{EVERY}'.",
            "layer",
            [offer.info.name for offer in among],
        )
    layers = [offer.read() for offer in taken]
    for layer in layers:
        if layer.fault:
            raise layer.fault
    if others := [offer for offer in offers if offer not in taken]:
        summary.note(f"Took the layer {_listed(taken)}, and not {_listed(others)}.")
    summary.notes += dict.fromkeys([*source.notes, *(note for layer in layers for note in layer.notes)])
    return layers[0] if len(layers) == 1 else _together(layers)


def suitable(offers: Sequence[Offer], role: str) -> list[Offer]:
    if role == "ferries" and (timed := [o for o in offers if o.is_table and is_timetable(o.read(), Options())]):
        return timed + [offer for offer in offers if offer.info.lines and offer not in timed]
    if role in ("streets", "ferries"):
        lines = [offer for offer in offers if offer.info.lines]
        return lines + [offer for offer in offers if offer.unsure and offer not in lines and _may_hold(offer, role)]
    places = [o for o in offers if o.info.points or o.info.areas or (o.unsure and _may_hold(o, role))]
    # Lines can be targets too, but a file that also has places is hardly meant that way.
    return places or [offer for offer in offers if offer.info.lines]


def offer_named(offers: Sequence[Offer], name: str) -> Offer:
    names = [offer.info.name for offer in offers]
    found = [o for o in offers if o.info.name == name] or [o for o in offers if key(o.info.name) == key(name)]
    if len(found) != 1:
        raise Ambiguous(f"there is no layer {name!r}. {wording.choices(name, names)}", "", "layer", names)
    return found[0]


def _may_hold(offer: Offer, role: str) -> bool:
    """A sheet with a bad row must not be passed over for another."""
    layer = offer.read()
    if not layer.placeless:
        return not (offer.info.points or offer.info.lines or offer.info.areas)
    return bool(usual_ends(layer.columns)) if role == "streets" else role == "sensors" and "targets" in layer.columns


def _together(layers: list[Layer]) -> Layer:
    first = layers[0]
    for layer in layers:
        if (layer.crs, layer.placeless, layer.straight) != (first.crs, first.placeless, first.straight):
            raise InputError(f"{first.name!r} and {layer.name!r} give their places differently. Import them in turn.")
    marks = {layer.decimal_mark for layer in layers} - {None}
    return replace(
        first,
        columns={column: name for layer in layers for column, name in layer.columns.items()},
        features=[f._replace(where=f"{layer.name}, {f.where}") for layer in layers for f in layer.features],
        decimal_mark=marks.pop() if len(marks) == 1 else None,
        twins={twin for layer in layers for twin in layer.twins},
    )


def _listed(offers: Sequence[Offer]) -> str:
    return wording.some([_described(offer.info) for offer in offers], 8)


def _described(info: LayerInfo) -> str:
    counts = zip((info.points, info.lines, info.areas), ("point", "line", "area"), strict=True)
    held = wording.some([wording.count(n, noun) for n, noun in counts if n])
    return f"{info.name!r} ({held})" if held else repr(info.name)
