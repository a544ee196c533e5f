"""Reads the GeoJSON that Watchbill writes (docs/imports.md), also after it was edited in a GIS."""
