"""Makes Qt's SVG look the same in every program."""

import re
from functools import partial

import numpy as np

from planner.arrays import Floats

NUMBER = r"-?[\d.]+(?:e[-+]?\d+)?"
GROUP = re.compile(r'(<g [^>]*?transform="matrix\()([^)]*)(\)"[^>]*>)((?:\s*<(?:path|polyline) [^>]*>)+\s*</g>)')
UNSCALED = 'vector-effect="non-scaling-stroke"'


def with_plain_strokes(svg: bytes) -> bytes:
    """A plot's lines are in its own units, with strokes that must not be stretched with them. Office programs ignore
    that wish, so the stretch is worked into the points."""
    return GROUP.sub(_flattened, svg.decode()).encode()


def _flattened(group: re.Match[str]) -> str:
    start, numbers, rest, shapes = group.groups()
    if shapes.count(UNSCALED) != shapes.count("<p"):
        return group[0]
    matrix = np.array(numbers.split(","), float).reshape(3, 2)
    return f"{start}1,0,0,1,0,0{rest}" + re.sub(f"({NUMBER}),({NUMBER})", partial(_moved, matrix), shapes)


def _moved(matrix: Floats, point: re.Match[str]) -> str:
    return "{:.2f},{:.2f}".format(*np.array([float(point[1]), float(point[2]), 1]) @ matrix)
