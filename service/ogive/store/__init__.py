"""Tables and queries. Every function takes the connection of its caller's transaction."""
