"""What is the cycle type of DTS⁻¹∘DTR on all extensions of one order, and which power of it is the identity?

A component of the graph is one cycle of the map, with its tilings and its matchings.

python queries/graph_cycle_type.py 4
"""

from collections import Counter
from math import lcm

import networkx as nx
import typer

from catalogue import Catalogue, CatalogueError


def main(order: int) -> None:
    graph = Catalogue().graph(n=order)
    lengths = Counter(
        sum(graph.nodes[label]["family"] == "linear_extension" for label in component)
        for component in nx.weakly_connected_components(graph)
    )
    for length, cycles in sorted(lengths.items()):
        print(f"length {length}: {cycles}")
    print(f"least power that is the identity: {lcm(*lengths)}")


if __name__ == "__main__":
    try:
        typer.run(main)
    except CatalogueError as error:
        raise SystemExit(error) from None
