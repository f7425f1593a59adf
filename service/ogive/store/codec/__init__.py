"""The stored form of result tables."""
