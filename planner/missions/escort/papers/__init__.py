"""The methods of Fang, Jiang and Tambe (2013)."""
