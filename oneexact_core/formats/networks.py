"""networkx graphs and multigraphs."""

from collections.abc import Iterable
from typing import Any

from oneexact_core.formats.edges import Edges, attribute_sheet, position
from oneexact_core.formats.memory import read_object, read_records
from oneexact_core.formats.source import InMemory, ReadOptions
from oneexact_core.formats.text import tidy
from oneexact_core.formats.values import to_cell
from oneexact_core.support.errors import InputError


def read_network(source: InMemory, options: ReadOptions) -> Edges:
    """A node's name is its str(). An edge's row is its position in G.edges."""
    graph: Any = source.data
    names = {node: tidy(str(node)) for node in graph}
    owners: dict[str, object] = {}
    for node, name in names.items():
        if not name or owners.setdefault(name, node) is not node:
            raise InputError(f"The node {node!r} does not print as a name of its own. Relabel it.")
    edges = list(graph.edges(data=True))
    ends = [[names[edge[side]] for edge in edges] for side in (0, 1)]
    # Without edges there are no attributes, so the objectives named stand in as empty columns.
    attributes = read_records(source.name, [edge[2] for edge in edges]) if edges else None
    points = {names[node]: _position(values) for node, values in graph.nodes(data=True)}
    return Edges(
        attribute_sheet(ends, attributes or read_object(source.name, [], options), options),
        nodes=list(owners),
        two_way=() if graph.is_directed() else range(len(edges)),
        positions={name: point for name, point in points.items() if point},
    )


def _position(values: dict[Any, Any]) -> tuple[float, float] | None:
    pos = values.get("pos")
    if isinstance(pos, Iterable) and not isinstance(pos, str):
        values = dict(zip("xy", pos, strict=False))
    return position({str(name): to_cell(value) for name, value in values.items()})
