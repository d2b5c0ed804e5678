"""The reference catalogue of cover-inclusive Dyck tilings."""

from catalogue.combinatorics.bijections import dtr, dts, match
from catalogue.combinatorics.extension import LinearExtension
from catalogue.combinatorics.families import parse
from catalogue.combinatorics.matching import Matching
from catalogue.combinatorics.path import DyckPath
from catalogue.combinatorics.tiling import Tiling
from catalogue.errors import CatalogueError

__all__ = [
    "CatalogueError",
    "DyckPath",
    "LinearExtension",
    "Matching",
    "Tiling",
    "dtr",
    "dts",
    "match",
    "parse",
]
