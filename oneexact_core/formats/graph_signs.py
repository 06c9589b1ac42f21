"""How a graph is told from a table, without loading any graph's reader."""

import re
import sys
from collections.abc import Sequence

from oneexact_core.formats import names
from oneexact_core.formats.links import sure_ends
from oneexact_core.formats.source import InMemory, ReadOptions, Source
from oneexact_core.formats.text import opening

_DIMACS_PROBLEM_LINE = re.compile(r"(?:c(?:[ \t][^\n]*+)?\n\s*+)*+p[ \t]+(sp|aux)[ \t]")
_TNTP_NETWORK = re.compile(
    r"^[ \t]*<(NUMBER OF (ZONES|NODES|LINKS)|FIRST THRU NODE|END OF METADATA)>", re.M | re.I
)


def is_network(data: object) -> bool:
    # Whoever holds such a graph has imported networkx; nobody else should pay for that.
    networkx = sys.modules.get("networkx")
    return networkx is not None and isinstance(data, networkx.Graph)


def graph_format(source: Source, options: ReadOptions) -> str:
    """By content or suffix. DIMACS has "gr" for arcs and "co" for coordinates. All else is a "table"."""
    if isinstance(source, InMemory):
        return "networkx" if is_network(source.data) else "table"
    name, start = source.name.lower(), opening(source, options)
    if name.endswith(".graphml") or (start.startswith("<") and re.search(r"<(\w+:)?graphml", start)):
        return "graphml"
    if _TNTP_NETWORK.search(start):
        return "tntp"
    if match := _DIMACS_PROBLEM_LINE.match(start):
        return "gr" if match[1] == "sp" else "co"
    return name[-2:] if name.endswith((".gr", ".co")) else "tntp nodes" if name.endswith(".tntp") else "table"


def names_edges(header: Sequence[str], options: ReadOptions) -> bool:
    """Whether there are columns such as source and target that are not themselves objectives."""
    ends = sure_ends(header, options)
    wanted = {names.find(header, objective.name) for objective in options.objectives or ()}
    return ends is not None and len(header) > 2 and wanted.isdisjoint(ends)
