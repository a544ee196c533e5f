"""The method `best`: routes on demand, compiled searches, and a proven bound."""
