"""A scheduling instance as a multiple-choice problem."""

import itertools
from collections.abc import Sequence
from copy import copy
from dataclasses import replace

import numpy as np

from oneexact_core.solvers.multiple_choice.model import Choices, Fallback, Indices, Wholes, whole_table
from oneexact_core.solvers.multiple_choice.programme import Sweep
from oneexact_core.solvers.multiple_choice.search import cheapest, finish, glance
from oneexact_core.space.exact import Exact, scale_to_integers

Assignment = tuple[str, str, Exact, Exact]

_PLAIN_BISECTIONS = 10


class WholeSchedule:
    """The instance in whole numbers: an option for each assignment, a resource for each machine."""

    def __init__(self, assignments: Sequence[Assignment], sign: int, fallback: Fallback) -> None:
        self._fallback = fallback
        jobs = {job: index for index, job in enumerate(dict.fromkeys(job for job, *_ in assignments))}
        machines = {name: index for index, name in enumerate(dict.fromkeys(m for _, m, *_ in assignments))}
        groups = np.array([jobs[job] for job, *_ in assignments])
        self.positions = np.argsort(groups, kind="stable")
        listed = [assignments[position] for position in self.positions]
        times, self.time_unit = scale_to_integers([time for _, _, time, _ in listed])
        costs, unit = scale_to_integers([sign * cost for *_, cost in listed])
        self.cost_unit = sign * unit
        columns = whole_table([costs, times])
        self.table: Wholes = np.zeros((len(listed), 1 + len(machines)), columns.dtype)
        self.table[:, 0] = columns[:, 0]
        self.table[np.arange(len(listed)), [1 + machines[m] for _, m, *_ in listed]] = columns[:, 1]
        self.starts = np.searchsorted(groups[self.positions], np.arange(len(jobs)))
        self.free = self.within(sum(times))
        self.cheapest_of_all = np.lexsort((columns[:, 1], columns[:, 0], self.free.groups))[self.starts]
        shortest = np.minimum.reduceat(columns[:, 1], self.starts).tolist()
        self._sweeps: dict[int, Sweep] = {}
        # No nondominated schedule lasts longer than a cheapest one.
        self.makespan_range = (
            max(*shortest, -(-sum(shortest) // len(machines))),
            self.makespan(self.cheapest_of_all),
        )

    def afresh(self) -> "WholeSchedule":
        """Without the memory of earlier queries, so that a run's counted work does not depend on them."""
        twin = copy(self)
        twin._sweeps = {}
        return twin

    def by_list_scheduling(self) -> Indices:
        """The longest jobs first, each where it ends soonest."""
        times, pick = self.table[:, 1:], self.starts.copy()
        loads, ends = 0 * times[0], [*self.starts[1:], len(times)]
        for job in np.argsort(-np.minimum.reduceat(times.max(axis=1), self.starts), kind="stable"):
            options = times[self.starts[job] : ends[job]]
            pick[job] += ((loads + options) * (options > 0)).max(axis=1).argmin()
            loads = loads + times[pick[job]]
        return pick

    def within(self, makespan: int) -> Choices:
        return Choices(self.table, self.starts, (makespan,) * (self.table.shape[1] - 1), self._fallback)

    def makespan(self, pick: Indices) -> int:
        return int(self.table[pick, 1:].sum(axis=0).max())

    def cheapest(self, makespan: int) -> Indices | None:
        pick = finish(self.within(makespan), self._sweep(makespan))
        self._sweeps[makespan] = Sweep(pick, proven=True)
        return pick

    def shortest(self, cost: int, likely: Indices | None = None) -> Indices | None:
        """A schedule of least makespan among those within the cost, by bisection, unless `likely` is one."""
        if cost < self.free.least[0]:
            return None
        best, (low, high) = self.cheapest_of_all, self.makespan_range
        if likely is not None:
            reached = self.makespan(likely)
            if reached <= low or (shorter := self._any(reached - 1, cost)) is None:
                return likely
            best = shorter
        steps = itertools.count()
        # Every query bisects the same range, so the first probes are remembered ones.
        while low < (reached := self.makespan(best)):
            # With many digits, the best so far is usually optimal long before the range is used up.
            step = next(steps)
            probe = reached - 1 if step >= _PLAIN_BISECTIONS and step % 2 == 0 else (low + high) // 2
            pick = best if probe >= reached else self._any(probe, cost)
            if pick is None:
                low = probe + 1
            else:
                best, high = pick, min(high, probe)
        return best

    def cheapest_of_fastest(self) -> Indices | None:
        fastest = self.shortest(self.free.most[0])
        return None if fastest is None else self.cheapest(self.makespan(fastest))

    def _any(self, makespan: int, cost: int) -> Indices | None:
        sweep = self._sweep(makespan)
        if sweep.pick is not None and self.free.cost(sweep.pick) <= cost:
            return sweep.pick
        if sweep.proven:
            return None
        choices = self.within(makespan)
        if cost < self.free.most[0]:
            return cheapest(choices, cost + 1, or_any=True)
        # Costs that cannot matter would only steer the search away from even loads.
        return cheapest(replace(choices, table=self.table * (np.arange(self.table.shape[1]) > 0)))

    def _sweep(self, makespan: int) -> Sweep:
        if makespan not in self._sweeps:
            self._sweeps[makespan] = glance(self.within(makespan))
        return self._sweeps[makespan]
