"""The layouts of the public benchmark collections."""
