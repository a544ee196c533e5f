"""What the solvers of every mission kind share."""
