"""The simplex method with bounds, in whole numbers, on a sparse tableau that is cheap to copy."""

import copy
import math
from collections.abc import Collection
from fractions import Fraction

from oneexact_core.solvers.highs import Unbounded
from oneexact_core.solvers.linear.system import Span, System, Terms, plain
from oneexact_core.space.exact import Exact
from oneexact_core.support import effort

# row[DIVISOR] × the basic variable = row[CONSTANT] + Σ row[j] × how far the non-basic j moves from its place.
# The divisor is positive. No row is ever changed, so copies share them.
Row = dict[int, int]
CONSTANT, DIVISOR = -1, -2
# Two rows that belong to no variable: the cost, and a stand-in for it until the point is feasible.
COST, _STEERING = -1, -2
# After so many pivots without gain, Bland's rule takes over. It cannot cycle.
_PATIENCE = 50


class Tableau:
    """`sides[j]` is the way in which the non-basic j can move: 1, −1, or 0 for both. Fixed ones have none."""

    def __init__(self, system: System, spans: list[Span], costs: Terms) -> None:
        self.spans = spans
        self.places: dict[int, Exact] = {}
        self.sides: dict[int, int] = {}
        for column in range(system.columns):
            self._place(column, at_top=costs.get(column, 0) < 0)
        self._width = len(self.sides)
        rows = {i: terms for i, terms in system.rows.items() if spans[i] != (None, None)}
        self.rows = {i: self._row_of(terms) for i, terms in (*rows.items(), (COST, costs))}
        # Rows with large coefficients stray further, without being more urgent.
        self._sizes = {i: math.log2(max(map(abs, terms.values()), default=1)) for i, terms in rows.items()}

    def _row_of(self, terms: Terms) -> Row:
        total = sum(value * self.places[j] for j, value in terms.items())
        row = {j: value * total.denominator for j, value in terms.items() if j in self.sides}
        return row | {CONSTANT: total.numerator, DIVISOR: total.denominator}

    def _place(self, j: int, at_top: bool) -> None:
        low, high = self.spans[j]
        if high is not None and (at_top or low is None):
            self.places[j], self.sides[j] = high, -1
        else:
            self.places[j], self.sides[j] = (0, 0) if low is None else (low, 1)
        if low is not None and low == high:
            del self.sides[j]

    def copy(self) -> "Tableau":
        twin = copy.copy(self)
        twin.rows, twin.spans = self.rows.copy(), self.spans.copy()
        twin.places, twin.sides = self.places.copy(), self.sides.copy()
        return twin

    def value(self, i: int) -> Exact:
        row = self.rows.get(i)
        return self.places[i] if row is None else plain(Fraction(row[CONSTANT], row[DIVISOR]))

    def adopt(self, basic: Collection[int], at_top: Collection[int]) -> None:
        """Come as near as possible to a basis that someone proposed. A poor one costs only time."""
        for j in [j for j in self.sides if j not in basic]:
            self._move(j, j in at_top)
        for leaving in sorted(self.rows, key=lambda i: len(self.rows[i])):
            if leaving >= 0 and leaving not in basic:
                entering = next((j for j in self.rows[leaving] if j in basic and j in self.sides), None)
                if entering is not None:
                    self._pivot(leaving, entering, leaving in at_top)

    def solve(self) -> bool:
        """Go to an optimum from any basis. False if nothing is feasible; raises Unbounded."""
        steering = dict(self.rows[COST])
        for j, price in self.rows[COST].items():
            if j in self.sides and price * self.sides[j] <= 0:
                if None not in self.spans[j]:
                    self._move(j, at_top=price < 0)
                elif self.sides[j]:
                    steering[j] = -price
                else:
                    del steering[j]
        self.rows[_STEERING] = steering
        if not self.restore(prices=_STEERING):
            return False
        del self.rows[_STEERING]
        self._improve()
        return True

    def restore(self, ceiling: Exact | None = None, prices: int = COST) -> bool:
        """The dual method, after a span has shrunk. False if no point is left with a cost up to `ceiling`."""
        stalled = 0
        while True:
            costs = self.rows[prices]
            if ceiling is not None and _excess(costs, ceiling) > 0:
                return False
            strays = self._strays()
            if not strays:
                return True
            _, leaving, way = max(strays) if stalled < _PATIENCE else min(strays, key=lambda stray: stray[1])
            entering, least, per = None, 1, 0
            for j, rate in self.rows[leaving].items():
                if j in self.sides and rate * way * self.sides[j] >= 0:
                    price, rate = abs(costs.get(j, 0)), abs(rate)
                    order = price * per - least * rate
                    if entering is None or order < 0 or (order == 0 and j < entering):
                        entering, least, per = j, price, rate
            if entering is None:
                return False
            stalled = 0 if least else stalled + 1
            self._pivot(leaving, entering, at_top=way < 0)

    def _strays(self) -> list[tuple[float, int, int]]:
        """Each basic variable outside its span: roughly how far, and the way back."""
        strays = []
        for i, row in self.rows.items():
            if i >= 0:
                low, high = self.spans[i]
                for bound, way in ((low, 1), (high, -1)):
                    if bound is not None and (gap := -way * _excess(row, bound)) > 0:
                        far = math.log2(gap) - math.log2(row[DIVISOR] * bound.denominator)
                        strays.append((far - self._sizes.get(i, 0), i, way))
        return strays

    def _improve(self) -> None:
        """The primal method."""
        stalled = 0
        while True:
            costs = self.rows[COST]
            gainful = [j for j, price in costs.items() if j in self.sides and price * self.sides[j] <= 0]
            if not gainful:
                return
            entering = min(gainful)
            if stalled < _PATIENCE:
                entering = max(gainful, key=lambda j: math.log2(abs(costs[j])) + self._sizes.get(j, 0))
            way = -1 if costs[entering] > 0 else 1
            low, high = self.spans[entering]
            stops: list[tuple[Exact, int, bool]] = []
            if low is not None and high is not None:
                stops.append((high - low, entering, way > 0))
            for i, row in self.rows.items():
                rate = way * row.get(entering, 0)
                if i >= 0 and rate and (bound := self.spans[i][rate > 0]) is not None:
                    stops.append((Fraction(-_excess(row, bound), rate * bound.denominator), i, rate > 0))
            if not stops:
                raise Unbounded("An objective is unbounded.")
            step, leaving, at_top = min(stops)
            stalled = 0 if step else stalled + 1
            if leaving == entering:
                self._move(entering, at_top)
            else:
                self._pivot(leaving, entering, at_top)

    def _move(self, j: int, at_top: bool) -> None:
        before = self.places[j]
        self._place(j, at_top)
        if step := self.places[j] - before:
            for i, row in self.rows.items():
                if j in row:
                    moved = _times(row, step.denominator)
                    moved[CONSTANT] += row[j] * step.numerator
                    self.rows[i] = moved

    def _pivot(self, leaving: int, entering: int, at_top: bool) -> None:
        rows, sides = self.rows, self.sides
        old, start = rows.pop(leaving), self.places.pop(entering)
        del sides[entering]
        self._place(leaving, at_top)
        end = self.places[leaving]
        # The entering variable's move, times `divisor`, in terms of the others.
        factor = end.denominator if old[entering] > 0 else -end.denominator
        divisor = old[entering] * factor
        move = {j: -factor * value for j, value in old.items() if j in sides}
        move[CONSTANT] = -_excess(old, end) * (1 if factor > 0 else -1)
        if leaving in sides:
            move[leaving] = factor * old[DIVISOR]
        work = len(rows)
        for i, row in rows.items():
            if rate := row.get(entering):
                common = math.gcd(rate, divisor)
                new, rate = _times(row, divisor // common), rate // common
                del new[entering]
                for j, value in move.items():
                    if (total := new.get(j, 0) + rate * value) or j < 0:
                        new[j] = total
                    else:
                        del new[j]
                rows[i] = _reduced(new)
                work += len(new) * (4 + new[DIVISOR].bit_length() // 64) // 4
        own = _times(move | {DIVISOR: divisor}, start.denominator)
        own[CONSTANT] += divisor * start.numerator
        rows[entering] = _reduced(own)
        effort.spend(work // 3 + len(old) + 17)

    def fix(self, columns: Collection[int]) -> None:
        """These non-basic columns stay where they are. If they are many, the rows get rid of them."""
        for j in columns:
            self.spans[j] = self.places[j], self.places[j]
            del self.sides[j]
        if 4 * len(self.sides) < 3 * self._width:
            self._width = len(self.sides)
            for i, row in self.rows.items():
                self.rows[i] = {j: value for j, value in row.items() if j < 0 or j in self.sides}


def _excess(row: Row, bound: Exact) -> int:
    """The row's value less the bound, times both denominators."""
    return row[CONSTANT] * bound.denominator - bound.numerator * row[DIVISOR]


def _times(row: Row, factor: int) -> Row:
    return row.copy() if factor == 1 else {j: factor * value for j, value in row.items()}


def _reduced(row: Row) -> Row:
    common = 1 if row[DIVISOR] == 1 else math.gcd(*row.values())
    return row if common == 1 else {j: value // common for j, value in row.items()}
