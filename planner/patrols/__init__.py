"""One drawn day as timed tracks, and the cues to drive it by. Knows no mission kind."""
