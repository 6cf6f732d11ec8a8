"""All that a spreadsheet needs."""
