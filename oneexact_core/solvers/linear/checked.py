"""The search for large models whose numbers suit floats. HiGHS proposes only the integer variables.

Its budgets are widened by a margin, so that it overlooks nothing at their edge. Each pattern that it
proposes is settled exactly. One that was feasible or best only by HiGHS's tolerance is cut off.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from functools import cached_property, partial

import numpy as np

from oneexact_core.solvers.highs import Floats, GaveUp, Unbounded
from oneexact_core.solvers.linear.goal import Goal, Part, narrowed
from oneexact_core.solvers.linear.proposer import Proposer
from oneexact_core.solvers.linear.race import Race
from oneexact_core.solvers.linear.scaling import Scaled
from oneexact_core.solvers.linear.settling import Settler
from oneexact_core.solvers.linear.system import Task
from oneexact_core.solvers.linear.tree import Tree
from oneexact_core.space.linear import Assignment

# Results are stated to hold at this tolerance. The margins stay well within it.
TOLERANCE = Fraction(1, 10**6)
_CORE_PER_ROW = 2
_LEAST_CORE = 60
_MOST_REJECTIONS = 12
_REJECTIONS_AT_THE_EDGE = 2


class CheckedSearch:
    """It learns from each task, so which of several optima it finds depends on the earlier ones."""

    def __init__(self, scaled: Scaled, race: Race) -> None:
        self._scaled, self._system = scaled, scaled.system
        self._relaxation = Proposer(scaled, integer=False)
        self._settler = Settler(scaled, self._relaxation)
        self._race = race
        # By an objective's position: its last task, narrowed to the optima, and a box that holds them.
        self._optima: dict[int, tuple[Task, Floats]] = {}

    @cached_property
    def _brancher(self) -> Proposer:
        return Proposer(self._scaled, integer=True)

    @cached_property
    def _tree(self) -> Tree:
        return Tree(self._scaled, self._settler)

    def minimise(self, task: Task, rival: Assignment | None = None) -> Assignment | None:
        """As `ProvenSearch.minimise`, but raises GaveUp where floats cannot settle the question."""
        if task.relaxed or not self._system.integers:
            return task.better(rival, self._settler.in_floats(task))
        goal, root = Goal(self._scaled, task, rival), self._root(task)
        try:
            relaxed = self._relaxation.propose(goal.costs, root.lower, root.upper)
        except Unbounded:
            self._by_highs(goal, root)
            return goal.best
        if relaxed is None and rival is not None:
            raise GaveUp("HiGHS overlooked a known solution.")
        if relaxed is not None:
            self._search_cores(goal, root, relaxed)
        for position in range(self._system.first_goal, len(root.lower)) if goal.best is not None else ():
            if task.costs is self._system.rows[position] and (box := goal.ties()) is not None:
                low = task.spans.get(position, (None, None))[0]
                optimal = {**task.spans, position: (low, task.cost(goal.best or {}))}
                self._optima[position] = Task(task.costs, optimal), box
        return goal.best

    def _root(self, task: Task) -> Part:
        """A task that breaks a tie needs only the few nodes in which the earlier one left ties."""
        root = self._with_margins(task, Part(*self._scaled.box(task)), 1)
        lower, upper = root.lower[: self._system.columns], root.upper[: self._system.columns]
        # A task with spans on other positions than the objectives' may allow what the model does not.
        is_narrower = all(position >= self._system.first_goal for position in task.spans)
        for earlier, box in self._optima.values():
            if is_narrower and task.lies_within(earlier):
                lower[:], upper[:] = np.maximum(lower, box[0]), np.minimum(upper, box[1])
        return root

    def _with_margins(self, task: Task, part: Part, margins: int) -> Part:
        """Budgets on continuous objectives, moved out by so many margins. Long rows always have one."""
        upper = part.upper.copy()
        for i, span in task.spans.items():
            if i >= self._system.first_goal and not self._system.whole[i] and span[1] is not None:
                budget = self._scaled.ends(i, span)[1]
                upper[i] = budget + margins * self._scaled.rows[i].margin(budget)
        return part._replace(upper=upper)

    def _search_cores(self, goal: Goal, root: Part, relaxed: Floats) -> None:
        """Reduced-cost fixing: moving an integer variable off its bound costs at least its penalty.

        So search among the variables of least penalty first, and widen until the rest cannot pay off.
        """
        integers, columns = self._scaled.integers, len(relaxed)
        box, prices = np.array([root.lower[:columns], root.upper[:columns]]), np.zeros(columns)
        prices[integers] = self._relaxation.program.reduced_costs()[integers]
        penalties = np.abs(prices) * (relaxed == np.where(prices > 0, box[0], box[1]))
        bound = float(goal.costs @ relaxed) - 1e-7 * float(np.abs(goal.costs) @ np.abs(relaxed))
        if np.abs(relaxed[integers] - np.round(relaxed[integers])).max() <= 1e-9:
            goal.offer(self._settler.with_pattern(goal.task, np.round(relaxed[integers])))
        if goal.is_proven(relaxed) or bound > goal.wanted:
            goal.set_aside(bound, narrowed(box, relaxed, prices, max(goal.ceiling - bound, 0)))
            return
        ranked = np.sort(penalties)
        searched, size = -math.inf, max(_CORE_PER_ROW * (self._system.first_goal - columns), _LEAST_CORE)
        while (reach := max(goal.ceiling - bound, 0)) > searched:
            room = ranked[size] if 2 * size < np.count_nonzero(ranked <= reach) else reach
            core, fixed = Part(root.lower.copy(), root.upper.copy()), penalties > room
            core.lower[:columns], core.upper[:columns] = narrowed(box, relaxed, prices, room)
            self._race.run(self._by_tree(goal, core), partial(self._by_highs, goal, core))
            searched = np.nextafter(penalties[fixed].min(), 0) if fixed.any() else math.inf
            size = 3 * int(np.count_nonzero(~fixed))

    def _by_tree(self, goal: Goal, root: Part) -> Iterator[bool]:
        """Steps, of which the last is true if the search came to its end."""
        with suppress(GaveUp):
            for doubtful in self._tree.search(goal, root):
                if doubtful:
                    self._by_highs(goal, doubtful)
                yield False
            yield True

    def _by_highs(self, goal: Goal, root: Part) -> None:
        """One solve, unless its pattern falls short of HiGHS's promise once it is settled."""
        parts, rejections, task, columns = [root], 0, goal.task, self._system.columns
        goal.set_aside(-math.inf, np.array([root.lower[:columns], root.upper[:columns]]))
        while parts:
            part = parts.pop()
            found = self._propose(goal, part)
            if found is None or goal.is_proven(found, share=1e-12):
                continue
            pattern = np.round(found[self._scaled.integers])
            goal.offer(self._settler.with_pattern(task, pattern))
            if goal.is_proven(found):
                continue
            rejections += 1
            if rejections > _MOST_REJECTIONS:
                raise GaveUp("Too many solutions are too close for HiGHS to tell apart.")
            rest = list(self._without(part, pattern))
            inside = self._with_margins(task, part, -5)
            # Symmetry can put any number of patterns at a budget's very edge. Step back from it.
            crowded = rejections > _REJECTIONS_AT_THE_EDGE or len(rest) > 1
            parts += [inside] if crowded and (inside.upper != part.upper).any() else rest

    def _propose(self, goal: Goal, part: Part) -> Floats | None:
        try:
            return self._brancher.propose(goal.costs, part.lower, part.upper, goal.gap, part.cuts)
        except BaseException:
            incumbent = self._brancher.program.incumbent
            if incumbent is not None and (feasible := self._settler.as_it_stands(incumbent)) is not None:
                goal.task.met(feasible)
            raise

    def _without(self, part: Part, pattern: Floats) -> Iterator[Part]:
        """Parts that hold all other patterns. If no variable is strictly within its bounds, one cut does."""
        integers, lower, upper = self._scaled.integers, part.lower.copy(), part.upper.copy()
        for column, value in zip(integers.tolist(), pattern.tolist(), strict=True):
            if lower[column] < value < upper[column]:
                for ends in ((lower[column], value - 1), (value + 1, upper[column])):
                    aside = Part(lower.copy(), upper.copy(), part.cuts)
                    aside.lower[column], aside.upper[column] = ends
                    yield aside
                lower[column] = upper[column] = value
        free = lower[integers] < upper[integers]
        if free.any():
            ways = np.where(pattern == lower[integers], 1.0, -1.0)[free]
            yield Part(lower, upper, (*part.cuts, ((integers[free], ways), float(ways @ pattern[free]) + 1)))
