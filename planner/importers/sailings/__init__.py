"""Timetables, from a feed or a table, as lanes and ferries."""
