"""The same tables as Parquet shards: written on Dask, read through DuckDB. Both need the `scale` extra."""
