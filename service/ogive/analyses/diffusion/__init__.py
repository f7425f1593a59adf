"""The parts of a `diffusion` run."""
