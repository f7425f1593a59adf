"""Texts to days: notations, patterns, periods, and what a whole column settles."""
