"""Questions about a plan: curves, comparisons, simulated attacks and lessons. Knows no mission kind."""
