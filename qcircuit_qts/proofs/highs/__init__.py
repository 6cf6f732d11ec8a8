"""HiGHS, for problems that are too large for our own exact methods."""
