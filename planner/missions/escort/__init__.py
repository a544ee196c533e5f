"""The `escort` mission: patrol boats among ferries."""
