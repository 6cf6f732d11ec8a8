"""Small helpers that several packages need. Nothing here knows of knapsacks or of search."""
