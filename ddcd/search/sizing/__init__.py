"""The search for the lightest catalogue sections that pass every check."""
