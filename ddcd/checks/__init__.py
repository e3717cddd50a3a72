"""The checks of a frame, and the one verdict that every analysis and search uses."""
