"""Finds what is wrong with a site, whatever its missions, and the obvious repairs."""
