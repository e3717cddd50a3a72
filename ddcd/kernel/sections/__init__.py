"""Cross-sections: their forces from their fibres, and their curves of N-M interaction."""
