"""The mission kinds, one folder each. `registry` is the only way in."""
