"""In how many ways can the tilings over a path climb the weak order, from no tiles to the greatest art?

Over the zigzag these chains are the reduced words of the longest permutation. This needs no catalogue.

python queries/graph_maximal_chains.py UDUDUDUD
"""

import networkx as nx
import typer

from catalogue import CatalogueError, Tiling
from catalogue.graphs import weak_order_on_tilings


def main(path: str) -> None:
    weak = weak_order_on_tilings(path)
    chains: dict[str, int] = {}
    for tiling in nx.topological_sort(weak):
        chains[tiling] = sum(chains[below] for below in weak.predecessors(tiling)) or 1
        if not weak.out_degree(tiling):
            print(f"{Tiling.parse(tiling)}, art {weak.nodes[tiling]['art']}: {chains[tiling]} chains")


if __name__ == "__main__":
    try:
        typer.run(main)
    except CatalogueError as error:
        raise SystemExit(error) from None
