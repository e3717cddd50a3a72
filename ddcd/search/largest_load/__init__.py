"""The search for the largest load that passes every check."""
