"""The `sweep` mission: cover every target, and have the last vehicle back soonest."""
