"""Telling a table's items from its other rows."""
