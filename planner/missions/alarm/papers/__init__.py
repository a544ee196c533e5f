"""The papers' own methods, in plain Python, to learn from and to compare with."""
