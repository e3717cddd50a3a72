"""The seismic action on a frame: its spectrum, lateral forces and target displacement."""
