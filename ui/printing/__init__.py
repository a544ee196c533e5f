"""The crews' sheets, as PDF."""
