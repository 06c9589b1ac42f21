"""Which search a model gets. It is chosen once, by counted work, so that every run and worker agrees."""

from contextlib import suppress
from fractions import Fraction

from oneexact_core.solvers.highs import Unbounded
from oneexact_core.solvers.linear.fitness import Fit, fitness
from oneexact_core.solvers.linear.ranges import Anchors, find_anchors
from oneexact_core.solvers.linear.scaling import Scaled
from oneexact_core.solvers.linear.solver import Solver
from oneexact_core.solvers.linear.system import Met, System
from oneexact_core.solvers.linear.tightening import tightened
from oneexact_core.space.linear import Model
from oneexact_core.support import effort

# What the exact search may spend on a trial: the anchors and one query between them.
_TRIAL_EFFORT = {Fit.WELL: 35_000, Fit.WITH_MARGINS: effort.SECOND}
# Even one solve takes a pivot for most rows, and each pivot reads a row.
_EFFORT_PER_COEFFICIENT = 105
_NARROW = 10**5


def prepared(model: Model) -> Scaled:
    """The model in the form that suits floats best. It is tightened only as far as that needs."""
    forms = [Scaled(System(model))]
    if fitness(forms[0]).fit is not Fit.WELL:
        forms.append(Scaled(System(tightened(model))))
        if fitness(forms[1]).fit is not Fit.WELL and _has_room_for_a_big_m(forms[1]):
            with suppress(Unbounded), effort.metered(effort.Meter(_TRIAL_EFFORT[Fit.WITH_MARGINS])):
                solver = Solver(forms[1], exact=True)
                weights = solver.even_weights(list(range(len(model.costs))))
                if point := solver.minimise(weights, {}, gap=Fraction(1)):
                    forms.append(Scaled(System(tightened(solver.model, point.values))))
    return max(reversed(forms), key=lambda form: fitness(form).fit)


def _has_room_for_a_big_m(scaled: Scaled) -> bool:
    """Whether there are integer variables, and some variable's range is too wide to cut an M down by."""
    widths = (scaled.upper - scaled.lower)[: scaled.system.columns]
    return bool(scaled.system.integers) and not (widths <= _NARROW).all()


def choose_search(scaled: Scaled, met: Met) -> tuple[Solver, Anchors]:
    """The exact search wherever floats are unfit, or it proves quick enough. Also returns the anchors."""
    if (fit := fitness(scaled).fit) is Fit.NOT_AT_ALL:
        solver = Solver(scaled, exact=True, met=met)
        return solver, find_anchors(solver)
    allowed = _TRIAL_EFFORT[fit]
    if _EFFORT_PER_COEFFICIENT * sum(map(len, scaled.system.rows.values())) <= allowed:
        with effort.metered(effort.Meter(allowed)):
            return Solver(scaled, exact=True, met=met), _trial(Solver(scaled, exact=True, met=met))
    solver = Solver(scaled, exact=False, met=met)
    return solver, find_anchors(solver)


def _trial(solver: Solver) -> Anchors:
    anchors = find_anchors(solver)
    if len(anchors) > 1:
        solver.minimise({0: 1}, {1: (anchors[0].values[1] + anchors[1].values[1]) / 2}, rival=anchors[1])
    return anchors
