"""The parts of a `trend` run."""
