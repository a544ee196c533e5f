"""One roving guard, against an attacker who chooses how long to stay."""
