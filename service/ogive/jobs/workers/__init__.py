"""The processes that execute runs, and the queues that they take them from."""
