"""Ground motions: records, spectra, scaling and artificial records."""
