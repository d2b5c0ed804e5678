"""How far does DTS⁻¹∘DTR move the extensions of a path, in adjacent transpositions?

That is the distance between an extension's two tilings in the weak order, carried to tilings by DTS.

python queries/graph_displacement.py UDUDUDUD
"""

from collections import Counter

import networkx as nx
import typer

from catalogue import Catalogue, CatalogueError
from catalogue.graphs import weak_order_on_tilings


def main(path: str) -> None:
    weak = weak_order_on_tilings(path).to_undirected(as_view=True)
    edges = Catalogue().graph(lower_path=path).edges(keys=True)
    strip, ribbon = ({source: target for source, target, key in edges if key == name} for name in ("dts", "dtr"))
    distances = Counter(nx.shortest_path_length(weak, strip[extension], ribbon[extension]) for extension in strip)
    for distance, extensions in sorted(distances.items()):
        print(f"distance {distance}: {extensions}")


if __name__ == "__main__":
    try:
        typer.run(main)
    except CatalogueError as error:
        raise SystemExit(error) from None
