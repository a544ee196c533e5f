"""The method `best`: compiled re-routing of equally likely days, exact repairs, and a proven bound."""
