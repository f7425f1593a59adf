"""Bytes to a grid of cells: archives, encodings, delimited text, JSON and workbooks."""
