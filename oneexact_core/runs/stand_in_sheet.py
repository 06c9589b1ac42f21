"""The sheet that gives each solution's stand-in. A table may fill it, so it is made column by column."""

from collections.abc import Iterator, Sequence
from decimal import MAX_PREC, Decimal, localcontext
from fractions import Fraction
from typing import Any

import numpy as np

from oneexact_core.families.table import Table
from oneexact_core.formats.found import Found
from oneexact_core.formats.vectors import taken
from oneexact_core.runs.results import Result
from oneexact_core.runs.workbooks import MOST_DIGITS, MOST_ROWS, Cell, Row
from oneexact_core.space.decimals import Decimals
from oneexact_core.space.dominance import Rows
from oneexact_core.space.exact import Exact, exact_text
from oneexact_core.space.objectives import Solution
from oneexact_core.space.points import PointSet, known_within_bounds

_BATCH = 2**15
_LONG = 10**MOST_DIGITS


def labels_beside(result: Result, front: Sequence[Solution]) -> list[str]:
    """A label depends on its company, but a chosen point must keep the one it has in the set."""
    chosen = {point.values: label for point, label in zip(result.points, result.labels, strict=True)}
    taken, labels = set(result.labels), result.problem.captions(front)
    return [
        chosen.get(x.values) or (f"{label} (another)" if label in taken else label)
        for x, label in zip(front, labels, strict=True)
    ]


def who_covers_whom(result: Result, table: PointSet, covering: Rows, title: Cell) -> Iterator[Row]:
    """Grouped by stand-in, with whatever is not covered first. A negative amount given up is a gain."""
    problem, objectives = result.problem, result.problem.objectives
    order = table.in_order(np.arange(len(table)))
    order = order[np.argsort(covering[order], kind="stable")][: MOST_ROWS - 1]
    front = None if isinstance(problem, PointSet) else known_within_bounds(problem)
    captions = labels_beside(result, [front[index] for index in order.tolist()]) if front else None
    others = {}
    if isinstance(problem, Table) and len(order):
        others = {name: problem.extras.column(name) for name in problem.extras.names if name != title}
    names = [objective.name for objective in objectives]
    yield [title, *names, "stand-in no.", "stand-in", *(f"{name} given up" for name in names), *others]
    numbers = [column.numbers() for column in table.columns]
    # The last entry is that of the position -1.
    places: list[str | float] = [*map(float, range(1, len(result.points) + 1)), ""]
    stand_ins = [*result.labels, "not covered"]
    for at in range(0, len(order), _BATCH):
        rows = order[at : at + _BATCH]
        chosen, values = covering[rows].tolist(), [taken(column, rows) for column in numbers]
        losses = (
            _given_up(mine, [point.values[k] for point in result.points], chosen, objectives[k].maximize)
            for k, mine in enumerate(values)
        )
        yield from zip(
            captions[at : at + _BATCH] if captions else _labels(table, rows),
            *map(_cells, values),
            map(places.__getitem__, chosen),
            map(stand_ins.__getitem__, chosen),
            *losses,
            *(_as_found(column.take(rows)) for column in others.values()),
            strict=True,
        )


def _labels(table: PointSet, rows: Rows) -> list[str]:
    given = taken(table.labels, rows) if table.labels else [""] * len(rows)
    return [label or table.label(row) for label, row in zip(given, rows.tolist(), strict=True)]


def _cell(number: Exact | Decimal) -> Fraction | float:
    return float(number) if -_LONG < number < _LONG else Fraction(number)


def _cells(numbers: Sequence[Exact]) -> Row:
    if isinstance(numbers, Decimals) and np.abs(numbers.floats).max() < _LONG:
        floats: list[float] = numbers.floats.tolist()
        return floats
    return list(map(_cell, numbers))


def _as_found(column: Found) -> Row:
    if column.is_number is None:
        return list(column.texts)
    cells, words = list(_cells(column.numbers)), np.flatnonzero(~column.is_number).tolist()
    for row, word in zip(words, column.words(), strict=True):
        cells[row] = word
    return cells


def _given_up(numbers: Sequence[Exact], points: list[Fraction], chosen: list[int], maximize: bool) -> Row:
    """Exact differences, since those of floats would show 0.01 as 0.0100000000002. Decimal is the quicker."""
    texts = {place: exact_text(points[place]) for place in set(chosen) - {-1}}
    is_decimal = isinstance(numbers, Decimals) and "/" not in "".join(texts.values())
    theirs: Any = {place: Decimal(text) if is_decimal else points[place] for place, text in texts.items()}
    mine = numbers.decimals() if isinstance(numbers, Decimals) and is_decimal else numbers
    with localcontext(prec=MAX_PREC):
        return [
            "" if place < 0 else _cell(value - theirs[place] if maximize else theirs[place] - value)
            for value, place in zip(mine, chosen, strict=True)
        ]
