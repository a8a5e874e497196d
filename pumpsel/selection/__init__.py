"""Size, screen and rank a whole catalogue."""
