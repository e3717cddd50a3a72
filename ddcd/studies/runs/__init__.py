"""Running many analyses on Dask, and storing them in a results folder."""
