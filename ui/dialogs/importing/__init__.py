"""The window that asks how to read a file, shows what would come of it, and imports it."""
