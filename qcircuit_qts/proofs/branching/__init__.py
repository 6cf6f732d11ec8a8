"""Branch and bound, for any resources, rules and synergies."""
