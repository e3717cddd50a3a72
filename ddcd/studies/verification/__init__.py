"""Designs that are verified by time histories."""
