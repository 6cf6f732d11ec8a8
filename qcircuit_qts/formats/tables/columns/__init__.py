"""From a table's header to what each column holds."""
