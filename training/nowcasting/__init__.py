"""Fitting the nowcast's constants to real editions."""
