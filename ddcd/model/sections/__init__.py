"""Cross-sections: steel, filled and composite."""
