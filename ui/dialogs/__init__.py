"""The small windows that ask before importing or exporting."""
