"""The site and its missions as immutable data, with their JSON files."""
