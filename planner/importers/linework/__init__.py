"""Turns lines, however they were drawn, into streets that meet."""
