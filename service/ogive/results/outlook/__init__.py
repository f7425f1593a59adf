"""How a series stands: its next period, and where it ranks among many."""
