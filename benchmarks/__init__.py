"""Timings beside OpenSees, and the stress run. Run them from the checkout's root."""
