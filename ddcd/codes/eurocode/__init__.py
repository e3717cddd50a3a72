"""The Eurocodes."""
