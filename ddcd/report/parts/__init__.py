"""Sections that several kinds of report share."""
