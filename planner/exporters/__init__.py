"""One file for each format that goes out and needs no Qt."""
