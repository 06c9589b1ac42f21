"""Each family and reader at its usual size and at ten times that. A ratio of 1 is linear growth."""

import json
import multiprocessing
import random
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path

import oneexact_core
from benchmarks.harness import Comparison, Measured, measure, quicker
from oneexact_core.formats.source import File, ReadOptions
from oneexact_core.runs.loading import open_sources
from oneexact_core.runs.results import Result
from oneexact_core.runs.saved import dump
from oneexact_core.runs.workbooks import workbook

_EPS, _SECONDS, _ROWS = "0.05", 60, 20_000
_REPEATS, _SLOW_SECONDS = 2, 3
# A generator, the setting that grows, its two values, and what ten times means.
_FAMILIES: tuple[tuple[str, str, int, int, str, dict[str, int]], ...] = (
    ("convex", "n", 100_000, 1_000_000, "points", {}),
    ("path-grid", "side", 100, 316, "arcs", {}),
    ("tree-complete", "nodes", 100, 316, "edges", {}),
    ("matching-assignment", "size", 50, 158, "edges", {}),
    ("random-items", "items", 500, 5_000, "items", {}),
    ("random-jobs", "jobs", 40, 400, "jobs", {"machines": 2}),
    ("lp-blend", "ingredients", 200, 2_000, "variables", {"nutrients": 30}),
    ("milp-cover", "sets", 24, 240, "variables", {"elements": 30}),
)

Arcs = list[tuple[int, int, int, float]]


def _lines(head: str, pattern: str, tail: str, arcs: Arcs) -> bytes:
    return (
        head.format(len(arcs) + 1, len(arcs)) + "".join(pattern.format(*arc) for arc in arcs) + tail
    ).encode()


def _workbook(arcs: Arcs) -> bytes:
    return workbook({"arcs": [("source", "target", "a", "b"), *(list(map(float, arc)) for arc in arcs)]})


_TNTP = "<NUMBER OF NODES> {}\n<NUMBER OF LINKS> {}\n<END OF METADATA>\n"
_TNTP += "~ init_node term_node length free_flow_time ;\n"
_GRAPHML = (
    '<graphml><key id="a" for="edge" attr.name="a"/><key id="b" for="edge" attr.name="b"/>'
    '<graph edgedefault="directed"><node id="1"/>'
)
_EDGE = '<node id="{1}"/><edge source="{0}" target="{1}">'
_EDGE += '<data key="a">{2}</data><data key="b">{3}</data></edge>\n'
_WRITERS: dict[str, Callable[[Arcs], bytes]] = {
    "csv": partial(_lines, "source,target,a,b\n", "{},{},{},{}\n", ""),
    "xlsx": _workbook,
    "json": lambda arcs: json.dumps(
        [dict(zip(("source", "target", "a", "b"), arc, strict=True)) for arc in arcs]
    ).encode(),
    "gr": partial(_lines, "p sp {} {}\n", "a {} {} {} {}\n", ""),
    "tntp": partial(_lines, _TNTP, "{} {} {} {} ;\n", ""),
    "graphml": partial(_lines, _GRAPHML, _EDGE, "</graph></graphml>"),
    "mop": partial(
        _lines,
        "ROWS\n N a\n N b\n G r\nCOLUMNS\n",
        " x{0} a {2} b {3}\n x{0} r 1\n",
        "RHS\n rhs r 1\nENDATA\n",
    ),
    "saved.json": lambda arcs: dump(oneexact_core.load([arc[2:] for arc in arcs])).encode(),
}


def _read(suffix: str, rows: int) -> Measured[str]:
    rng = random.Random(1)
    file = File(
        f"chain.{suffix}",
        _WRITERS[suffix](
            [(i, i + 1, rng.randint(1, 999), rng.randint(1, 9999) / 100) for i in range(1, rows + 1)]
        ),
    )
    options = (
        ReadOptions() if suffix in ("mop", "saved.json") else ReadOptions(source="1", target=str(rows + 1))
    )

    def read() -> str:
        open_sources([file], None, options)
        return ""

    return measure(read, 2)


def _solve(generator: str, settings: dict[str, int]) -> Measured[str]:
    # Load the libraries and compiled kernels before the clock starts.
    oneexact_core.solve(
        oneexact_core.generate(generator, **({"side": 60} if "side" in settings else {})), "1"
    )

    def attempt() -> Measured[Result]:
        problem = oneexact_core.generate(generator, **settings)
        return measure(partial(oneexact_core.solve, problem, _EPS, time_limit=_SECONDS))

    solved = attempt()
    for _ in range(_REPEATS if solved.seconds < _SLOW_SECONDS else 0):
        solved = quicker(solved, attempt())
    result = solved.outcome
    if result.complete and oneexact_core.verify(result).covered is False:
        raise ValueError(f"The set of {generator} does not cover.")
    note = f"{len(result.points)} points" if result.complete else f"partial at the limit of {_SECONDS} s"
    return Measured(note, solved.seconds, solved.peak_mb)


def _compare(work: str, small: Callable[[], Measured[str]], large: Callable[[], Measured[str]]) -> Comparison:
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        usual, tenfold = pool.apply(small), pool.apply(large)
    note = "; ".join(filter(None, (tenfold.outcome, f"{usual.peak_mb:.0f} MB at a tenth")))
    return Comparison(
        work,
        "ten runs at a tenth of the size",
        10 * usual.seconds,
        tenfold.seconds,
        peak_mb=tenfold.peak_mb,
        note=note,
    )


def run(files: Sequence[Path]) -> Iterator[Comparison]:
    for generator, name, small, large, unit, fixed in _FAMILIES:
        sizes = (partial(_solve, generator, {name: size, **fixed}) for size in (small, large))
        yield _compare(f"`{generator}`, {name} {large:,}: ten times the {unit}", *sizes)
    for suffix in _WRITERS:
        yield _compare(
            f"Reading {10 * _ROWS:,} rows of .{suffix}",
            partial(_read, suffix, _ROWS),
            partial(_read, suffix, 10 * _ROWS),
        )
