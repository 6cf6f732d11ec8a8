"""Rules and synergies, as options and tables state them."""
