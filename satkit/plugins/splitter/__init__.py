"""Where cube and conquer splits."""
