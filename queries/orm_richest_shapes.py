"""Which skew shapes of one order have the most tilings? The three greatest numbers, with every tie.

python queries/orm_richest_shapes.py 5
"""

import typer
from sqlalchemy import func, select

from catalogue import Catalogue, CatalogueError
from catalogue.models import Tiling


def main(order: int) -> None:
    cat = Catalogue()
    cat.count("paths", n=order)  # This refuses an order that is not built, as a session does not.
    place = func.dense_rank().over(order_by=func.count().desc())
    shapes = (
        select(Tiling.lower_path, Tiling.upper_path, func.count().label("tilings"), place.label("place"))
        .where(Tiling.n == order)
        .group_by(Tiling.lower_path, Tiling.upper_path)
        .subquery()
    )
    richest = select(shapes).where(shapes.c.place <= 3).order_by(shapes.c.place, *shapes.c)
    with cat.session() as session:
        for shape in session.execute(richest):
            print(f"{shape.lower_path}/{shape.upper_path}: {shape.tilings}")


if __name__ == "__main__":
    try:
        typer.run(main)
    except CatalogueError as error:
        raise SystemExit(error) from None
