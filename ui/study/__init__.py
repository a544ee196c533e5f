"""The Study tab: curves, comparisons, today's patrol, simulated attacks, and being the attacker."""
