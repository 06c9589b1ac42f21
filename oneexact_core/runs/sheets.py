"""A result for spreadsheets: the set with all its columns, and who covers whom."""

import csv
import io
from collections.abc import Iterable
from fractions import Fraction

from oneexact_core.checking.coverage import Coverage
from oneexact_core.formats.writing import inert
from oneexact_core.runs.results import Result, label_once
from oneexact_core.runs.stand_in_sheet import who_covers_whom
from oneexact_core.runs.workbooks import MOST_ROWS, Cell, Row, workbook
from oneexact_core.space.dominance import Rows
from oneexact_core.space.exact import exact_text
from oneexact_core.space.points import PointSet, listed_points


def shortlist(result: Result) -> list[list[Cell]]:
    """A header and a row for each point, with the user's other columns or what the solution is made of."""
    header, *rows = label_once(result.table(all_columns=True), len(result.problem.objectives))
    contents = [result.problem.contents(point) for point in result.points]
    if any(contents) and all(point.variables is None for point in result.points):
        return [[*header, "contents"], *([*row, text] for row, text in zip(rows, contents, strict=True))]
    return [header, *rows]


def stand_ins(coverage: Coverage) -> Rows:
    """For each point, the position of the chosen one that covers it best, or -1."""
    found = coverage.nearest.copy()
    found[coverage.uncovered()] = -1
    return found


def result_csv(result: Result) -> str:
    """A partial result has a column `status` that says so. The user's other columns come last."""
    problem, output, split = result.problem, io.StringIO(), 1 + len(result.problem.objectives)
    status = [] if result.complete else ["partial"]
    added = [["rows", "contents", *["status"] * len(status)]]
    added += [[" ".join(map(str, x.rows)), problem.contents(x), *status] for x in result.points]
    table = zip(result.table(all_columns=True), added, strict=True)
    rows = ([*row[:split], *cells, *row[split:]] for row, cells in table)
    csv.writer(output).writerows(map(_csv_text, row) for row in rows)
    return output.getvalue()


def _csv_text(cell: Cell) -> str:
    if isinstance(cell, str):
        return inert(cell)
    # A spreadsheet would read p/q as a date.
    return repr(float(cell)) if "/" in exact_text(cell) else exact_text(cell)


def result_xlsx(result: Result) -> bytes:
    """The set, who covers whom if the solutions can be listed, and the question with its guarantee."""
    header, *rows = shortlist(result)
    numbered: list[list[Cell]] = [["no.", *header], *([Fraction(n), *row] for n, row in enumerate(rows, 1))]
    sheets: dict[str, Iterable[Row]] = {"Shortlist": numbered}
    table = listed_points(result.problem)
    tolerance = result.proven or result.tolerance
    covering = None if table is None else stand_ins(Coverage(table, result.points, tolerance))
    if table is not None and covering is not None:
        sheets["Who covers whom"] = who_covers_whom(result, table, covering, header[0])
    return workbook(sheets | {"About": _about(result, covering)})


def _about(result: Result, covering: Rows | None) -> list[list[Cell]]:
    problem = result.problem
    senses = (f"{o.name} ({'more' if o.maximize else 'less'} is better)" for o in problem.objectives)
    who = "Every row of the table." if isinstance(problem, PointSet) else "Every nondominated solution."
    if covering is None:
        who = "Left out, since the solutions cannot be listed."
    elif len(covering) >= MOST_ROWS:
        who = f"The first {MOST_ROWS - 1:,} of {len(covering):,}, which fill a sheet."
    holds = covering is None or bool((covering >= 0).all())
    claim = result.guarantee or result.partial_guarantee
    facts: dict[str, Cell] = {
        "Data": problem.name,
        "Objectives": ", ".join(senses),
        "Conditions": " and ".join(problem.conditions),
        "Size asked for": Fraction(result.size_limit) if result.size_limit else "",
        "Tolerance": f"{result.tolerance}{' (asked for, not proven)' * (not result.complete)}",
        "Points": Fraction(len(result.points)),
        "No set has fewer than": Fraction(result.lower_bound) if result.lower_bound else "",
        "Guarantee": (holds and claim) or "No guarantee holds for this set.",
        "Partial result": result.stopped or "",
        "Found by": result.method.title,
        "Who covers whom": who,
        "Given up": "How much worse the stand-in is, in the objective's own units. Below 0, it is better.",
        "Notes": " ".join(problem.notes),
    }
    return [["about", ""], *([name, value] for name, value in facts.items() if value != "")]
