"""The [loads.NAME] tables. Each kind of load is a module here, and a key of `LoadTable` in table.py.

A module declares the type of its key's value, with a `LoadKind` that turns the value into the model's
NodeLoad, LineLoad and PointLoad. The analysis, the reports and the export know only those. floors.py is the
shortest example.
"""
