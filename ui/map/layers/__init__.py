"""What is drawn on a map, on screen and on paper."""
