"""The streets as geometry and as a graph: projection, travel times, quickest paths, snapping."""
