"""Everything that a figure of a result shows, in floats. The page, Plotly and print all draw this."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from explorer.answer import colours
from explorer.answer.maps import Network, Runs, network_of, runs_of
from explorer.answer.words import allowance
from explorer.scenes.frame import Frame
from oneexact_core.checking.coverage import Coverage
from oneexact_core.runs.results import Result
from oneexact_core.runs.sheets import stand_ins
from oneexact_core.runs.stand_in_sheet import labels_beside
from oneexact_core.space.exact import exact_text, short
from oneexact_core.space.objectives import Objective, Solution, Values
from oneexact_core.space.points import PointSet, known_within_bounds, listed_points
from oneexact_core.space.problem import Problem

Floats = NDArray[np.float64]

PARALLEL_FROM = 4
_LOG_FROM_RATIO = 30
_OUTLINE_SAMPLES = 240
_NAME_LENGTH = 30
_FAR = 1e300


@dataclass(frozen=True)
class Scale:
    """An objective's axis. It shows values less an `offset`, which is 0 unless floats would blur them."""

    objective: Objective
    allowance: str
    low: float
    high: float
    offset: Fraction

    @property
    def log(self) -> bool:
        return self.low > 0 and self.high / _LOG_FROM_RATIO > self.low

    @property
    def name(self) -> str:
        sign = "−" if self.offset > 0 else "+"
        return self.objective.name + (f" {sign} {exact_text(abs(self.offset))}" if self.offset else "")

    @property
    def remark(self) -> str:
        return f"{'more' if self.objective.maximize else 'less'} is better; {self.allowance}"

    def share(self, values: Floats) -> Floats:
        """From 0 at the best end to 1 at the worst."""
        low, high = np.log([self.low, self.high]) if self.log else (self.low, self.high)
        along = np.log(values) if self.log else values
        shares = (along - low) / (high - low) if high > low else np.full(len(values), 0.5)
        return 1 - shares if self.objective.maximize else shares

    def text(self, value: float) -> str:
        return short(Fraction(value) + self.offset, 25 if self.offset else 6)


class Chart:
    """The `crowd` is what the chosen points stand in for: a table's rows, or a front.

    `stand_in` gives each of the crowd the position of its chosen point, or -1 if none covers it.
    `nearest` also has one that would cover it with a larger ε. A `bare` chart has no crowd and no map,
    and so asks nothing of a problem that is still being solved.
    """

    def __init__(self, result: Result, bare: bool = False) -> None:
        self.result, problem = result, result.problem
        self.labels = result.labels
        self.tolerance = result.proven or result.tolerance
        listed = None if bare else listed_points(problem)
        along = along_outline(problem) if listed is None and not bare else []
        self.continuous = bool(along)
        self.table = listed if listed is not None else PointSet.of(problem.objectives, along)
        self.listed = listed is not None or self.continuous
        self._frame = Frame.around(problem.objectives, self._extremes())
        self.chosen = self.places([point.values for point in result.points])
        self.crowd = self._crowd()
        coverage = Coverage(self.table, result.points, self.tolerance)
        self.stand_in, self.nearest = stand_ins(coverage), coverage.nearest
        if self.continuous and (result.guarantee or result.proven):
            # What is covered only up to a floor or the solver's tolerance goes to the point before it.
            sign = problem.objectives[0].sign
            before = np.searchsorted(sign * self.chosen[:, 0], sign * self.crowd[:, 0], "right") - 1
            self.stand_in = np.where(self.stand_in < 0, before.clip(0), self.stand_in)
        unproven = "" if result.complete or result.proven else " (not proven)"
        self.scales = [
            Scale(leeway.objective, allowance(leeway) + unproven, axis.low, axis.high, axis.offset)
            for leeway, axis in zip(self.tolerance.leeways, self._frame.axes, strict=True)
        ]
        self.network: Network | None = None if bare else network_of(problem)

    def _extremes(self) -> list[list[Fraction]]:
        return [
            [point.values[position] for point in self.result.points]
            + ([column.extent.low, column.extent.high] if len(self.table) else [])
            for position, column in enumerate(self.table.columns)
        ]

    def _crowd(self) -> Floats:
        rows = range(len(self.table))
        return np.column_stack(
            [
                [self._frame.at(position, column.value(row)) for row in rows]
                if self._frame.axes[position].offset or not rows
                else column.floats()
                for position, column in enumerate(self.table.columns)
            ]
        )

    def places(self, points: Sequence[Values]) -> Floats:
        places = np.array([self._frame.place(values) for values in points], float)
        return places.reshape(len(points), len(self._frame.axes)).clip(-_FAR, _FAR)

    @property
    def is_table(self) -> bool:
        return self.table is self.result.problem  # type: ignore[comparison-overlap]

    @property
    def parallel(self) -> bool:
        return not 1 < len(self.scales) < PARALLEL_FROM

    @cached_property
    def reach(self) -> Floats:
        """For each chosen point, the best corner of all that it covers."""
        return self.places([self.tolerance.reach(point.values) for point in self.result.points])

    @cached_property
    def names(self) -> list[str]:
        """Labels short enough for a figure. Long ones tend to differ at either end.

        A piece of a list of items or variables tells nothing, so the values take its place.
        """
        head, tail = _NAME_LENGTH * 3 // 5, _NAME_LENGTH * 2 // 5 - 1
        flat = [" ".join(label.split()) for label in self.labels]
        useless = max(map(len, flat), default=0) > _NAME_LENGTH or len(set(flat)) < len(flat)
        if useless and not (self.is_table or self.has_routes):
            return [" / ".join(short(value, 4) for value in x.values[:2]) for x in self.result.points]
        return [text if len(text) <= _NAME_LENGTH else f"{text[:head]}…{text[-tail:]}" for text in flat]

    @property
    def coloured_by(self) -> Scale | None:
        """The third objective, which a plane has no axis for. Routes need their colours for the map."""
        return self.scales[2] if len(self.scales) == 3 and not self.has_routes else None

    @property
    def has_routes(self) -> bool:
        return bool(self.network and self.network.ends)

    @cached_property
    def colours(self) -> list[colours.Colour]:
        if self.coloured_by and len(self.chosen):
            third = self.chosen[:, 2]
            own = Scale(self.coloured_by.objective, "", third.min(), third.max(), Fraction(0))
            return colours.on_ramp(own.share(third).tolist())
        if self.parallel or self.has_routes:
            return colours.distinct(len(self.chosen))
        return [colours.of_style("kept")] * len(self.chosen)

    @cached_property
    def routes(self) -> list[Runs]:
        return self.runs(self.result.points)

    def runs(self, solutions: Sequence[Solution]) -> list[Runs]:
        return runs_of(self.result.problem, self.network, solutions) if self.network else []

    @cached_property
    def solutions(self) -> Sequence[Solution]:
        """The crowd with what each is made of, where it is a listed front."""
        is_front = self.listed and not (self.is_table or self.continuous)
        return (known_within_bounds(self.result.problem) or ()) if is_front else ()

    @cached_property
    def crowd_labels(self) -> list[str]:
        if self.is_table:
            return [self.table.label(row) for row in range(len(self.table))]
        return labels_beside(self.result, self.solutions) if self.solutions else []

    @property
    def crowd_name(self) -> str:
        return "all rows" if self.is_table else "the front"

    def row_of(self, values: Values) -> int | None:
        """The one of the crowd with these values, or on a continuous front the one nearest to them."""
        if self.continuous:
            return int(np.abs(self.crowd[:, 0] - self.places([values])[0, 0]).argmin())
        return self.table.index_of(Solution(values)) if len(self.table) else None

    def thinned(self, most: int) -> NDArray[np.intp]:
        """At most so many of the crowd, spread over the figure so that its outline and outliers stay."""
        rows = np.arange(len(self.crowd))
        shares = np.column_stack([s.share(self.crowd[:, i]) for i, s in enumerate(self.scales)])
        cells = 400.0
        while len(rows) > most and cells >= 1:
            grid = (shares[rows, : None if self.parallel else 2] * cells).astype(int)
            # One number for each cell sorts many times quicker than its row would.
            numbers = grid @ 1009 ** np.arange(grid.shape[1])
            rows, cells = rows[np.sort(np.unique(numbers, return_index=True)[1])], cells / 1.4
        return rows[:most]


def along_outline(problem: Problem) -> list[Values]:
    """Points along a continuous front, so that there is something to point at between its corners."""
    corners = problem.front_outline() or ()
    pieces = max(1, _OUTLINE_SAMPLES // max(1, len(corners) - 1))
    points = [
        tuple(a + (b - a) * Fraction(piece, pieces) for a, b in zip(start, end, strict=True))
        for start, end in pairwise(corners)
        for piece in range(pieces)
    ]
    return list(filter(problem.is_within_bounds, [*points, *corners[-1:]]))
