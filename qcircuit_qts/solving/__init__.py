"""Running an algorithm: `solve` and `maximize`, the loop that they share, and the result."""
