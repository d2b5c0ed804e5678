"""Opening whichever kind of catalogue a path names."""

from contextlib import AbstractContextManager
from pathlib import Path

from catalogue.storage.store import Store, open_file


def open_store(location: Path) -> AbstractContextManager[Store]:
    """A folder is read through DuckDB, and anything else as a SQLite file."""
    if not location.is_dir():
        return open_file(location)
    from catalogue.storage.parquet.folder import open_folder

    return open_folder(location)
