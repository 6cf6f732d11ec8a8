"""What-if questions about a plan, and the report that presents their answers."""
