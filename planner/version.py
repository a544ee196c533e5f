"""The product's version, and the version of its file formats."""

VERSION = "0.1.0"
FORMAT = 1
