"""The algorithms, from values to values. They know nothing of DVC, Dask or projects."""
