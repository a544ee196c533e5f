"""From a mission to a checked plan, and from a plan to drawn days. Works for every mission kind."""
