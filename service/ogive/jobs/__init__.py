"""Accepting work, queueing it and executing it."""
