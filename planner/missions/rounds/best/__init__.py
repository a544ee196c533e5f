"""Our method: a guard with memory."""
