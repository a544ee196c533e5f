"""Made-up files in every format. A feature is (a shapely geometry, its fields)."""

import csv
import json
import zipfile
from xml.sax.saxutils import escape, quoteattr

import networkx
import numpy as np
import openpyxl
import shapely
from pyogrio import raw

from tests.support.osm import degrees


def line(*places, **fields):
    """Through places of the lattice of tests.support.osm."""
    return shapely.LineString([degrees(*place) for place in places]), fields


def point(x, y, **fields):
    return shapely.Point(degrees(x, y)), fields


def drawn(*points, **fields):
    """Through these very coordinates."""
    return shapely.LineString(points), fields


def names_of(features):
    return list(dict.fromkeys(name for _, fields in features for name in fields))


def write_geojson(path, features):
    listed = [{"type": "Feature", "geometry": shape.__geo_interface__, "properties": f} for shape, f in features]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": listed}))
    return path


def write_gdal(path, features, crs="EPSG:4326", **options):
    """A Shapefile or a GeoPackage, by the name's ending."""
    names, shapes = names_of(features), [shape for shape, _ in features]
    columns = [np.array([str(f[name]) if name in f else None for _, f in features], dtype=object) for name in names]
    raw.write(path, shapely.to_wkb(shapes), columns, names, crs=crs, geometry_type=shapes[0].geom_type, **options)
    return path


def write_zipped_shapefile(path, features):
    shp = write_gdal(path.with_name("packed.shp"), features)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as packed:
        for part in shp.parent.glob("packed.*"):
            packed.write(part, f"maps!/2030/Roads{part.suffix.upper()}")
            packed.writestr(f"__MACOSX/._Roads{part.suffix}", "shadow")
    return path


def kml_text(**folders):
    def placemark(shape, fields):
        data = "".join(f"<Data name={quoteattr(k)}><value>{escape(str(v))}</value></Data>" for k, v in fields.items())
        points = " ".join(f"{x},{y},0" for x, y in shapely.get_coordinates(shape).tolist())
        inner = f"<coordinates>\n{points}\n</coordinates>"
        if shape.geom_type == "Polygon":
            inner = f"<outerBoundaryIs><LinearRing>{inner}</LinearRing></outerBoundaryIs>"
        return (
            f"<Placemark><ExtendedData>{data}</ExtendedData><{shape.geom_type}>{inner}</{shape.geom_type}></Placemark>"
        )

    body = "".join(
        f"<Folder><name>{name}</name>{''.join(placemark(*feature) for feature in features)}</Folder>\n"
        for name, features in folders.items()
    )
    root = '<kml xmlns="http://www.opengis.net/kml/2.2">'
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{root}<Document>{body}</Document></kml>\n'


def write_kml(path, features):
    path.write_text(kml_text(all=features), encoding="utf-8")
    return path


def write_kmz(path, features):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as packed:
        packed.writestr("doc.kml", kml_text(all=features))
    return path


def write_gpx(path, features):
    body = ""
    for shape, fields in features:
        more = "".join(f"<{k}>{escape(str(v))}</{k}>" for k, v in fields.items() if k != "name")
        about = f"<name>{escape(fields.get('name', ''))}</name><extensions>{more}</extensions>"
        places = [f'lon="{x}" lat="{y}"' for x, y in shape.coords]
        track = "".join(f"<trkpt {place}/>" for place in places)
        body += f"<trk>{about}<trkseg>{track}</trkseg></trk>" if places[1:] else f"<wpt {places[0]}>{about}</wpt>"
    path.write_text(f'<gpx version="1.1" xmlns="http://www.topografix.com/GPX/1/1">{body}</gpx>', encoding="utf-8")
    return path


def rows_of(features):
    names = names_of(features)
    return [["WKT", *names], *([shape.wkt, *map(fields.get, names)] for shape, fields in features)]


def write_csv(path, features):
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows_of(features))
    return path


def write_sheets(path, **sheets):
    book = openpyxl.Workbook(write_only=True)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def write_xlsx(path, features):
    return write_sheets(path, all=rows_of(features))


def write_graphml(path, features):
    """As OSMnx does: every value is text, and a two-way street is two edges."""
    graph, ids = networkx.MultiDiGraph(crs="epsg:4326"), {}
    for number, (shape, fields) in enumerate(features):
        ends = [ids.setdefault(shape.coords[end], len(ids)) for end in (0, -1)]
        graph.add_nodes_from(
            (ids[xy], {"x": str(xy[0]), "y": str(xy[1])}) for xy in (shape.coords[0], shape.coords[-1])
        )
        data = {name: str(value) for name, value in fields.items()} | {"osmid": str(number)}
        graph.add_edge(*ends, **data, geometry=shape.wkt)
        if fields.get("oneway") != "yes":
            graph.add_edge(*ends[::-1], **data, geometry=shape.reverse().wkt)
    networkx.write_graphml(graph, path)
    return path


WRITERS = {
    "geojson": write_geojson,
    "shp": write_gdal,
    "zip": write_zipped_shapefile,
    "gpkg": write_gdal,
    "kml": write_kml,
    "kmz": write_kmz,
    "gpx": write_gpx,
    "csv": write_csv,
    "xlsx": write_xlsx,
}
