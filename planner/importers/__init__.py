"""Brings users' files into a scenario. One module for each format, and one for each step after reading."""
