"""Figures, tables and the HTML page, from result objects alone.

A module in `kinds` turns one kind of result into a `Document`. The page, the figures and the tables
are all read from that.
"""
