"""A table to series: which columns hold the time, the names and the values."""
