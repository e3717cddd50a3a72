"""Matplotlib figures, sized in points for an A4 page. None of them touches pyplot or its settings."""
