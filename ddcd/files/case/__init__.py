"""Reading, checking and writing case files."""
