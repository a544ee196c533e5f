"""The crews' sheets and the supervisor's pack: laid out once, for PDF, printer and preview."""
