"""Does DTR use more tiles than DTS? For each difference, how many extensions of one order have it, and the first.

python queries/orm_dtr_against_dts.py 4
"""

import typer
from sqlalchemy import func, select
from sqlalchemy.orm import aliased

from catalogue import Catalogue, CatalogueError
from catalogue.models import LinearExtension, Tiling


def main(order: int) -> None:
    cat = Catalogue()
    cat.count("paths", n=order)  # This refuses an order that is not built, as a session does not.
    strip, ribbon = aliased(Tiling), aliased(Tiling)
    excess = ribbon.tiles - strip.tiles
    differences = (
        select(excess, func.count(), func.min(LinearExtension.id))
        .join(LinearExtension.dts_tiling.of_type(strip))
        .join(LinearExtension.dtr_tiling.of_type(ribbon))
        .where(LinearExtension.n == order)
        .group_by(excess)
        .order_by(excess)
    )
    with cat.session() as session:
        for difference, extensions, first in session.execute(differences):
            print(f"{difference:+}: {extensions}, first {session.get_one(LinearExtension, first).value}")


if __name__ == "__main__":
    try:
        typer.run(main)
    except CatalogueError as error:
        raise SystemExit(error) from None
