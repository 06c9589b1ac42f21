"""Whole commands, from start to exit, beside the scripts that a user would write instead.

Each side is a fresh process that reads the same file. They run in turns, and the quickest run counts.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks.harness import Comparison, require, require_smallest
from benchmarks.processes import Finished, in_turns, solving
from oneexact_core.families.path.generators import road_network
from oneexact_core.runs.workbooks import workbook

EPS = Fraction(1, 100)
CSV_ROWS, XLSX_ROWS, ROAD_SIDE = 10**6, 10**5, 221
_TURNS = 5

_FILTER = """
import json, sys, moocore, pandas
table = pandas.{read}
front = table[moocore.is_nondominated(table[["price", "score"]].to_numpy())]
print(json.dumps(front.index.tolist()))
"""
_DIJKSTRA = """
import json, sys, pandas
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra
arcs = pandas.read_csv(sys.argv[1])
{number}
size = max(tails.max(), heads.max()) + 1
graphs = (csr_array((arcs[cost], (tails, heads)), (size, size)) for cost in ("metres", "seconds"))
print(json.dumps([dijkstra(graph, indices=source)[target] for graph in graphs]))
"""
_NUMBERED = "tails, heads, source, target = arcs.source, arcs.target, *map(int, sys.argv[2:])"
_NAMED = """codes, nodes = pandas.factorize(pandas.concat([arcs.source, arcs.target]))
tails, heads, source, target = *codes.reshape(2, -1), *nodes.get_indexer(list(map(int, sys.argv[2:])))"""

Offers = list[tuple[str, str, str]]


def run(files: Sequence[Path]) -> Iterator[Comparison]:
    with TemporaryDirectory() as name:
        folder, rows = Path(name), offers(CSV_ROWS)
        plain = write_csv(folder / "offers.csv", rows)
        yield from _table(f"CSV, {CSV_ROWS:,} rows", plain, rows, "read_csv(sys.argv[1])")
        german = write_german_csv(folder / "export.csv", rows)
        read = "read_csv(sys.argv[1], sep=';', decimal=',')"
        yield from _table("the same with quotes, semicolons, decimal commas and CRLF", german, rows, read)
        book = write_xlsx(folder / "offers.xlsx", rows[:XLSX_ROWS])
        yield from _table(
            f"xlsx, {XLSX_ROWS:,} rows", book, rows, "read_excel(sys.argv[1], engine='calamine')"
        )
        yield from _roads(folder / "roads.csv", like_osmnx=False)
        yield from _roads(folder / "streets.csv", like_osmnx=True)


def offers(count: int) -> Offers:
    """A name, a price, and a float with all its digits that tends to fall as the price rises."""
    rng = np.random.default_rng(1)
    cents = rng.integers(1_000, 1_000_000, count)
    scores = 1e6 / cents * (1 + rng.random(count))
    pairs = enumerate(zip(cents.tolist(), scores.tolist(), strict=True))
    return [(f"offer {row}", f"{price / 100:.2f}", repr(score)) for row, (price, score) in pairs]


def write_csv(path: Path, rows: Offers) -> Path:
    path.write_text("\n".join(["name,price,score", *map(",".join, rows), ""]))
    return path


def write_german_csv(path: Path, rows: Offers) -> Path:
    lines = ['"name";"price";"score"', *(f'"{name}";{price};{score}' for name, price, score in rows), ""]
    path.write_bytes("\r\n".join(lines).replace(".", ",").encode("utf-8-sig"))
    return path


def write_xlsx(path: Path, rows: Offers) -> Path:
    cells = ((name, Fraction(price), Fraction(score)) for name, price, score in rows)
    path.write_bytes(workbook({"offers": [("name", "price", "score"), *cells]}))
    return path


def write_roads(path: Path, like_osmnx: bool) -> tuple[int, str, str]:
    """The number of arcs, and two opposite corners. OSMnx has ten-digit nodes and unrounded floats."""
    graph = road_network(ROAD_SIDE, 1).graph
    rng, nodes, costs = np.random.default_rng(1), np.arange(len(graph.nodes)), np.array(graph.costs, int)
    if like_osmnx:
        nodes = rng.choice(10**10, len(nodes), replace=False)
        costs = costs * rng.uniform(0.1, 0.101, costs.shape)
    columns = nodes[list(graph.tails)].tolist(), nodes[list(graph.heads)].tolist(), *costs.tolist()
    lines = (",".join(map(str, arc)) for arc in zip(*columns, strict=True))
    path.write_text("\n".join(["source,target,metres,seconds", *lines, ""]))
    return len(graph.tails), str(nodes[0]), str(nodes[-1])


def _table(work: str, path: Path, rows: Offers, read: str) -> Iterator[Comparison]:
    ours, peer = _in_turns([path, "--objectives", "price,score"], [_FILTER.format(read=read), path])
    # pandas may misread a last digit, so the values come from the rows that were written.
    chosen, front = (
        sorted((Fraction(rows[row][1]), Fraction(rows[row][2])) for row in side)
        for side in ([point["solution"]["rows"][0] for point in ours.printed["points"]], peer.printed)
    )
    require_smallest(chosen, front, EPS, path.name)
    note = f"{len(chosen):,} points for a front of {len(front):,}"
    yield from _rows(work, f"pandas.{read.partition('(')[0]} and moocore", ours, peer, note)


def _roads(path: Path, like_osmnx: bool) -> Iterator[Comparison]:
    arcs, source, target = write_roads(path, like_osmnx)
    script = _DIJKSTRA.format(number=_NAMED if like_osmnx else _NUMBERED)
    ours, peer = _in_turns([path, "--source", source, "--target", target], [script, path, source, target])
    lines = [line.split(",") for line in path.read_text().splitlines()[1:]]
    for point in ours.printed["points"]:
        route = [lines[row] for row in point["solution"]["rows"]]
        joins = [source, *(arc[1] for arc in route)] == [*(arc[0] for arc in route), target]
        totals = [sum(Fraction(arc[column]) for arc in route) for column in (2, 3)]
        require(joins and totals == point["values"], f"the paths in {path.name} are real")
    least = [min(point["values"][k] for point in ours.printed["points"]) for k in (0, 1)]
    shortest, quickest = (mine / theirs for mine, theirs in zip(least, peer.printed, strict=True))
    covers = abs(shortest - 1) < 1e-12 and 1 - 1e-12 < quickest <= 1 + EPS
    require(covers, f"the set of {path.name} covers both of Dijkstra's paths")
    work = f"roads as CSV, {arcs:,} arcs{', with the long nodes and costs of OSMnx' * like_osmnx}"
    note = f"{len(ours.printed['points'])} paths; the peer finds only the two ends of the front"
    yield from _rows(work, "pandas.read_csv and two runs of SciPy's Dijkstra", ours, peer, note)


def _rows(work: str, beside: str, ours: Finished, peer: Finished, note: str) -> Iterator[Comparison]:
    yield Comparison(f"Whole command, {work}", beside, peer.seconds, ours.seconds, note=note)
    yield Comparison(f"Its peak memory, {work}", beside, peer.peak_mb, ours.peak_mb, unit="MB")


def _in_turns(arguments: Sequence[object], script: Sequence[object]) -> list[Finished]:
    return in_turns([solving(*arguments, "--eps", float(EPS)), script], _TURNS)
