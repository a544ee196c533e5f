"""The open scenario: undo, selection, plans and the day being played. No widgets."""
