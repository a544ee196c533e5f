"""The map: its canvas, one file for each layer, and one for each tool."""
