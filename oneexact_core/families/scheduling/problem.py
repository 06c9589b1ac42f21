"""Min-cost-makespan scheduling on unrelated machines."""

import itertools
import math
from collections import Counter
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cached_property, partial
from typing import Any

import numpy as np

from oneexact_core.families.scheduling.plain import PlainScheduling
from oneexact_core.families.scheduling.whole import Assignment, WholeSchedule
from oneexact_core.solvers.fronts import Answering, least_size, quick_front
from oneexact_core.solvers.multiple_choice.model import Fallback, Indices
from oneexact_core.solvers.multiple_choice.search import cheapest_with_slack
from oneexact_core.space.distinctions import Distinction, Parts, told_apart
from oneexact_core.space.exact import Exact, exact_text, short
from oneexact_core.space.footing import Footing
from oneexact_core.space.objectives import Extent, Objective, Solution, Values
from oneexact_core.space.plain import PlainOracle
from oneexact_core.space.problem import Problem
from oneexact_core.space.subproblems import Budgets, Oracle, Subproblem
from oneexact_core.support import effort, limits
from oneexact_core.support.errors import InputError

COST, MAKESPAN = Objective("cost"), Objective("makespan")

_ROUNDING = (
    "rounding dynamic programme over machine loads, which is polynomial for a fixed number of machines; "
    "if it outgrows its memory, branch and bound, which is not"
)
_CLOUD_SCHEDULES = 4096
_FRONT_ASSIGNMENTS = 80


class Scheduling(Problem):
    """Each assignment (job, machine, time, cost) is one way to run a job; a missing pair is forbidden.

    A solution lists one assignment for each job, by its entry in `rows`, or else by its position.
    """

    family = "scheduling"

    def __init__(
        self,
        assignments: Sequence[Assignment],
        objectives: Sequence[Objective] = (COST, MAKESPAN),
        rows: Sequence[int] | None = None,
    ) -> None:
        self.assignments, self.objectives = tuple(assignments), tuple(objectives)
        self.rows = tuple(range(len(assignments)) if rows is None else rows)
        if not assignments:
            raise InputError("There are no jobs. Give rows of job, machine, time and cost.")
        if not len(set(self.rows)) == len(self.rows) == len(assignments):
            raise InputError("Every assignment needs a row of its own.")
        self.by_row = dict(zip(self.rows, self.assignments, strict=True))
        self.jobs = tuple(dict.fromkeys(job for job, *_ in assignments))
        self.machines = tuple(dict.fromkeys(machine for _, machine, *_ in assignments))
        self._cost = next((o for o in self.objectives if o != MAKESPAN), COST)
        self._fallback = Fallback()
        self._check()

    def _check(self) -> None:
        both = (self._cost, MAKESPAN)
        if self._cost.name != COST.name or self.objectives not in (both, both[::-1], both[:1], both[1:]):
            raise InputError(
                "A schedule's objectives are cost (or cost:max) and makespan, which is minimised, "
                f"in either order; not {','.join(map(str, self.objectives))}."
            )
        if len(self.assignments) * len(self.machines) > limits.PROGRAMME_CELLS // 4:
            raise InputError(
                f"{len(self.assignments):,} assignments on {len(self.machines):,} machines are too many. "
                f"Their product may be at most {limits.PROGRAMME_CELLS // 4:,}."
            )
        for row, (job, machine, time, _) in self.by_row.items():
            if time < 0:
                where = f"job {job} on machine {machine} (data row {row + 1})"
                raise InputError(f"The time of {where} is negative ({short(time)}). Times start at 0.")

    def evaluate(self, solution: Solution) -> Values:
        if not set(solution.rows) <= self.by_row.keys():
            raise InputError("The schedule names a row that is no assignment.")
        chosen = [self.by_row[row] for row in solution.rows]
        if sorted(job for job, *_ in chosen) != sorted(self.jobs):
            raise InputError("A schedule assigns every job exactly once.")
        makespan, cost = max(self.loads(solution).values()), sum(cost for *_, cost in chosen)
        return tuple(Fraction(makespan if o == MAKESPAN else cost) for o in self.objectives)

    def loads(self, solution: Solution) -> dict[str, Exact]:
        loads: dict[str, Exact] = dict.fromkeys(self.machines, 0)
        for row in solution.rows:
            _, machine, time, _ = self.by_row[row]
            loads[machine] += time
        return loads

    def describe(self, solution: Solution) -> str:
        loads = [f"{machine}: {short(load)}" for machine, load in self.loads(solution).items()]
        return "loads " + ", ".join(loads[:6]) + (", …" if loads[6:] else "")

    def captions(self, solutions: Sequence[Solution]) -> list[str]:
        """The loads, and where two schedules share them, a job that runs elsewhere in each."""
        shared = Counter(map(self.caption, solutions))

        def parts(solution: Solution) -> Parts:
            return self.parts(solution), [f"data row {row + 1}" for row in solution.rows]

        def label(solution: Solution, distinction: Distinction) -> str:
            loads, words = self.describe(solution), distinction.words()
            return f"{loads}; {words}" if shared[loads] > 1 and words else loads

        return told_apart(self, solutions, parts, label)

    def parts(self, solution: Solution) -> list[str]:
        return [f"{job} on {machine}" for job, machine, _, _ in map(self.by_row.__getitem__, solution.rows)]

    def to_json(self) -> dict[str, Any]:
        listed = [[job, machine, exact_text(t), exact_text(c)] for job, machine, t, c in self.assignments]
        return {"assignments": listed, "rows": list(self.rows)}

    def extents(self) -> tuple[Extent, ...]:
        return self._extents

    @cached_property
    def _extents(self) -> tuple[Extent, ...]:
        whole = self._whole
        least, most = whole.free.least[0], whole.free.most[0]
        # Only the sign is worth a search: no nondominated schedule costs more than the cheapest fastest one.
        if least < 0 < most:
            allowed = effort.SECOND * (2 if self.objectives[0] == MAKESPAN else 0.2)
            if (fastest := effort.within(allowed, whole.afresh().cheapest_of_fastest)) is not None:
                most = whole.free.cost(fastest)
        costs = sorted(total * whole.cost_unit for total in (least, most))
        times = [span * whole.time_unit for span in whole.makespan_range]
        by_cost = Extent(costs[0], costs[1], abs(whole.cost_unit), least_size(a[3] for a in self.assignments))
        by_time = Extent(times[0], times[1], whole.time_unit, least_size(a[2] for a in self.assignments))
        return tuple(by_time if o == MAKESPAN else by_cost for o in self.objectives)

    def oracles(self) -> Mapping[Subproblem, Oracle]:
        method = "dynamic programme over machine loads, then branch and bound if it outgrows its memory"
        whole = self._whole.afresh()
        exact = [
            Oracle(self._exact(whole, o), "bisection on the " * (o == MAKESPAN) + method, polynomial=False)
            for o in self.objectives
        ]
        oracles = dict(zip((Subproblem.CONSTRAINED_1, Subproblem.CONSTRAINED_2), exact, strict=False))
        if self.objectives[1:] == (MAKESPAN,):
            oracles[Subproblem.DUAL_RESTRICT] = Oracle(partial(self._dual_restrict, whole), _ROUNDING, None)
        return oracles

    def footing(self) -> Footing:
        return self._fallback.footing

    def seen(self) -> Sequence[Solution]:
        return [self._solution(self._whole.cheapest_of_all), self._solution(self._whole.by_list_scheduling())]

    def _exact(self, whole: WholeSchedule, goal: Objective) -> Answering:
        return partial(self._least_makespan if goal == MAKESPAN else self._least_cost, whole)

    def plain_oracle(self) -> PlainOracle:
        return PlainScheduling(self.objectives, self.by_row).oracle()

    def known_points(self) -> Sequence[Solution] | None:
        return self._cloud

    @cached_property
    def _cloud(self) -> list[Solution] | None:
        whole = self._whole
        options = np.split(np.arange(len(whole.table)), whole.starts[1:])
        if math.prod(map(len, options)) <= _CLOUD_SCHEDULES:
            return [self._solution(np.array(pick)) for pick in itertools.product(*options)]
        return (
            quick_front(self, self._exact(whole.afresh(), self.objectives[0]))
            if len(self.machines) <= 3 and len(whole.table) <= _FRONT_ASSIGNMENTS
            else None
        )

    @cached_property
    def _whole(self) -> WholeSchedule:
        return WholeSchedule(self.assignments, self._cost.sign, self._fallback)

    def _solution(self, pick: Indices) -> Solution:
        whole = self._whole
        cost, makespan = whole.free.cost(pick) * whole.cost_unit, whole.makespan(pick) * whole.time_unit
        values = tuple(makespan if o == MAKESPAN else cost for o in self.objectives)
        return Solution(values, tuple(sorted(self.rows[whole.positions[option]] for option in pick)))

    def _least_cost(self, whole: WholeSchedule, budgets: Budgets, _delta: Fraction) -> Solution | None:
        pick = whole.cheapest(
            min([whole.makespan_range[1], *(budget // whole.time_unit for budget in budgets)])
        )
        if pick is not None and self.objectives[1:] == (MAKESPAN,):
            pick = whole.shortest(whole.free.cost(pick), likely=pick)
        return None if pick is None else self._solution(pick)

    def _dual_restrict(self, whole: WholeSchedule, budgets: Budgets, delta: Fraction) -> Solution | None:
        if not delta:
            return self._least_cost(whole, budgets, delta)
        limit, stretched = (budgets[0] * factor // whole.time_unit for factor in (1, 1 + delta))
        pick = cheapest_with_slack(whole.within(limit), [stretched - limit] * len(self.machines))
        return None if pick is None else self._solution(pick)

    def _least_makespan(self, whole: WholeSchedule, budgets: Budgets, _delta: Fraction) -> Solution | None:
        pick = whole.shortest(budgets[0] // whole.cost_unit if budgets else whole.free.most[0])
        if pick is not None and self.objectives[1:] == (self._cost,):
            pick = whole.cheapest(whole.makespan(pick))
        return None if pick is None else self._solution(pick)
