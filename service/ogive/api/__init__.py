"""The HTTP interface: thin routes over `ogive.jobs` and `ogive.store`."""
