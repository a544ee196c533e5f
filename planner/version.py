"""The product's version, and the version of its file formats."""

VERSION = "1.0.0"
FORMAT = 1
