"""The command line and the window. Nothing in here is a public API."""
