"""A case as a stand-alone OpenSeesPy script."""
