"""Searches: for the lightest sections, and for the largest load."""
