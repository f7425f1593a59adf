"""Builds the weights that ship in the package, from the reference data. Not part of the wheel."""
