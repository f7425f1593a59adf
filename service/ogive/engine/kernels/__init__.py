"""The compiled inner loops, and the machinery that compiles and caches them."""
