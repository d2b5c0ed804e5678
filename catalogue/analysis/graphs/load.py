"""Stored objects, and the edges between them, as a networkx graph."""

from __future__ import annotations

import gc
import json
import logging
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import Any

import networkx as nx

from catalogue.analysis.graphs.choice import chosen, require_room
from catalogue.analysis.graphs.walk import AMONG, Ids, damaged, images
from catalogue.combinatorics.bijections import BIJECTIONS
from catalogue.combinatorics.families import MATCHINGS, PATHS, TILINGS, Family, family_of
from catalogue.errors import InputError, brief
from catalogue.storage.conditions import Term
from catalogue.storage.sqlite import quoted
from catalogue.storage.store import Store

# The key of each edge to a path, with the family and the column that it comes from.
_TO_PATHS = {"lower": (TILINGS, "lower_path"), "upper": (TILINGS, "upper_path"), "shape": (MATCHINGS, "shape")}
log = logging.getLogger("catalogue")

Rows = list[dict[str, Any]]


def graph(store: Store, asked: list[Term], paths: bool, max_nodes: int | None) -> nx.MultiDiGraph[str]:
    """The graph for some conditions."""
    if not isinstance(paths, bool):
        raise InputError(f"paths takes True or False, not {brief(repr(paths))}. For one path, write lower_path=.")
    return induced(store, chosen(store, asked, max_nodes), paths, max_nodes)


def induced(store: Store, ids: Ids, paths: bool = False, max_nodes: int | None = None) -> nx.MultiDiGraph[str]:
    """These nodes with every edge between two of them, and on request the paths that they refer to."""
    count = sum(map(len, ids.values()))
    require_room(count, max_nodes)
    result: nx.MultiDiGraph[str] = nx.MultiDiGraph()
    with _collector_paused():
        rows = {family: _rows(store, family, "id", ids[family]) for family in ids}
        if paths:
            words = {row[column] for family, column in _TO_PATHS.values() for row in rows[family]}
            require_room(count + len(words), max_nodes)
            rows[PATHS] = _rows(store, PATHS, "word", words)
        labels = {family: {row["id"]: f"{family.letter}{row['id']}" for row in rows[family]} for family in rows}
        for family in rows:
            result.add_nodes_from(zip(labels[family].values(), rows[family], strict=True))

        for name, way in BIJECTIONS.items():
            sources, targets = labels[family_of(way.source)], labels[family_of(way.target)]
            for source, target in images(store, way, sources):
                if target in targets:
                    result.add_edge(sources[source], targets[target], name)
        if paths:
            of_word = {row["word"]: labels[PATHS][row["id"]] for row in rows[PATHS]}
            for name, (family, column) in _TO_PATHS.items():
                for label, row in zip(labels[family].values(), rows[family], strict=True):
                    result.add_edge(label, of_word[row[column]], name)
    return result


def _rows(store: Store, family: Family, key: str, wanted: Collection[int | str]) -> Rows:
    """The attributes of these objects, by id. A user's statistic is on all of them or on none."""
    own = store.own(family)
    names = [*family.columns, *own]
    statement = f"SELECT {', '.join(map(quoted, names))} FROM {family.name} WHERE {key} {AMONG} ORDER BY id"
    found = store.execute(statement, [json.dumps(sorted(wanted))])
    rows = [dict(zip(names, row, strict=True), family=family.name) for row in found]
    if len(rows) != len(wanted):
        raise damaged(store, f"rows of {family.name}")
    for name, statistic in own.items():
        if any(row[name] is None for row in rows):
            log.warning(f"{name} is left out of the {family.everyday}s: it covers only {statistic.coverage}.")
            for row in rows:
                del row[name]
    return rows


@contextmanager
def _collector_paused() -> Iterator[None]:
    """A graph is millions of dicts and no garbage, which Python would search again and again as they are made."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()
