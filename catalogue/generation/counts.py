"""Joint counts of a batch's statistics."""

from collections.abc import Sequence

import numpy as np

from catalogue.generation.batch import Columns


def joint_counts(table: Columns, names: Sequence[str]) -> dict[tuple[int, ...], int]:
    """How many rows have each combination of values in these columns."""
    columns = [np.asarray(table[name]) for name in names]
    shape = [int(column.max()) + 1 for column in columns]
    cells, counts = np.unique(np.ravel_multi_index(columns, shape), return_counts=True)
    values = (axis.tolist() for axis in np.unravel_index(cells, shape))
    return dict(zip(zip(*values, strict=True), counts.tolist(), strict=True))
