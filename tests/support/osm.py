"""Small OpenStreetMap files. Node 100·x + y + 1 of the lattice lies x and y thousandths of a degree from (10, 50)."""

from xml.sax.saxutils import quoteattr


def at(x, y):
    return 100 * x + y + 1


def degrees(x, y):
    return round(10 + x / 1000, 7), round(50 + y / 1000, 7)


def tags_xml(tags):
    return "".join(f"<tag k={quoteattr(key.replace('__', ':'))} v={quoteattr(value)}/>" for key, value in tags.items())


def way(*places, **tags):
    return [place if isinstance(place, int) else at(*place) for place in places], tags


def road(*places, **tags):
    return way(*places, **{"highway": "residential"} | tags)


def osm_xml(ways, missing=(), more="", nodes_last=False):
    ids = sorted({id for nodes, _ in ways for id in nodes} - {at(*place) for place in missing})
    nodes = "".join('<node id="{}" lon="{}" lat="{}"/>\n'.format(id, *degrees(*divmod(abs(id) - 1, 100))) for id in ids)
    lines = ""
    for number, (refs, tags) in enumerate(ways, 1):
        members = "".join(f'<nd ref="{id}"/>' for id in refs)
        lines += f'<way id="{number}">{members}{tags_xml(tags)}</way>\n'
    body = lines + nodes if nodes_last else nodes + lines
    return f'<?xml version="1.0" encoding="UTF-8"?>\n<osm version="0.6">\n{body}{more}</osm>\n'


def write_osm(path, ways, **options):
    path.write_text(osm_xml(ways, **options), encoding="utf-8")
    return path


def town(size=6):
    rows = [road(*((x, y) for x in range(size)), name=f"Street {y}") for y in range(size)]
    return rows + [road(*((x, y) for y in range(size)), name=f"Avenue {x}") for x in range(size)]
