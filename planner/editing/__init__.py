"""What a planner can do to a site. Each edit gives a valid scenario, or raises `InputError` with the reason."""
