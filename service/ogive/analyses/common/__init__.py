"""What the run kinds share."""
