"""Everything that touches a project folder: readers, stages, DVC, Dask and exports."""
