"""Our own search: the paper's measurement and rotation, from warm starts on a core of the items."""
