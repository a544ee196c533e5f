"""The editor of a ferry's value along its lane."""
