"""Guard posts and alarm response, after Basilico and others (2017)."""
