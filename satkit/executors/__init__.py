"""Where work is done: in threads here, or on the workers of a Dask scheduler."""
