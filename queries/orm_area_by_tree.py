"""For which unordered trees does the distribution of area depend on how the tree lies in the plane?

Each line is such a tree, then its paths, with a bar between those whose distributions differ.

python queries/orm_area_by_tree.py 4
"""

from collections import defaultdict

import typer
from sqlalchemy import func, select

from catalogue import Catalogue, CatalogueError
from catalogue.models import DyckPath, Tiling


def main(order: int) -> None:
    cat = Catalogue()
    cat.count("paths", n=order)  # This refuses an order that is not built, as a session does not.
    counts = (
        select(DyckPath, Tiling.area, func.count())
        .join(DyckPath.tilings_above)
        .where(DyckPath.n == order)
        .group_by(DyckPath.id, Tiling.area)
        .order_by(DyckPath.id, Tiling.area)
    )
    distributions = defaultdict(list)
    with cat.session() as session:
        for path, area, tilings in session.execute(counts):
            distributions[path].append((area, tilings))

    trees = defaultdict(lambda: defaultdict(list))
    for path, distribution in distributions.items():
        trees[path.tree][tuple(distribution)].append(path.word)
    split = {tree: groups for tree, groups in trees.items() if len(groups) > 1}
    for tree, groups in split.items():
        print(f"{tree}: {' | '.join(map(' '.join, groups.values()))}")
    print(f"{len(split)} of {len(trees)} trees")


if __name__ == "__main__":
    try:
        typer.run(main)
    except CatalogueError as error:
        raise SystemExit(error) from None
