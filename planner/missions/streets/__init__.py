"""What the missions of vehicles on closed walks share: their rules, their search and the paper's routing."""
