import pickle
from fractions import Fraction
from unittest.mock import patch

import pytest

import oneexact_core
from oneexact_core.families.path import labels, search, sweep, tsaggouris
from oneexact_core.families.path.generators import doubling_chain, long_costs, random_grid
from oneexact_core.oracles.access import Access
from oneexact_core.space.events import Discard, Keep, Note
from oneexact_core.space.tolerance import Tolerance
from oneexact_core.support import clock, effort, limits
from oneexact_core.support.errors import Interrupted
from tests.core.families.path.instances import all_paths, covered, nondominated, plain_front, random_problem


def run(algorithm, problem, eps):
    events = list(algorithm.run(Access(problem), Tolerance.of(problem.objectives, Fraction(eps))))
    assert all(1 <= event.line <= len(algorithm.pseudocode) for event in events)
    dropped = [event.solution for event in events if isinstance(event, Discard)]
    return [e.solution for e in events if isinstance(e, Keep) and e.solution not in dropped], events


@pytest.fixture
def searches():
    """Tells how many queries the sweep has left to other searches since the last time."""
    with patch.object(labels.Searcher, "answer", autospec=True, side_effect=labels.Searcher.answer) as answer:
        yield lambda: (answer.call_count, answer.reset_mock())[0]


def smallest_size(front, eps):
    """By the other greedy, from the least f₂."""
    size = 0
    while front:
        choice = min(y for y in front if y[1] <= (1 + eps) * front[-1][1])
        front, size = [y for y in front if y[0] < choice[0]], size + 1
    return size


def feasible_problems(objectives, count):
    for seed in range(count):
        problem = random_problem(seed, objectives)
        if paths := all_paths(problem):
            yield problem, paths, Fraction(["0.01", "0.1", "0.5", "3"][seed % 4])


@pytest.mark.parametrize(
    ("free_labels", "to_finish", "changes_over"),
    [(10**6, 0, False), (0, 0, True), (-(10**6), 0, True), (-(10**6), 12, True)],
)
def test_search_gives_a_smallest_set_wherever_it_changes_over(
    monkeypatch, searches, free_labels, to_finish, changes_over
):
    monkeypatch.setattr(sweep, "_FREE_LABELS", free_labels)
    monkeypatch.setattr(sweep, "_LABELS_TO_FINISH", to_finish)
    asked = 0
    for problem, paths, eps in feasible_problems(2, 120):
        kept, _ = run(search.SMALLEST, problem, eps)
        front, values = nondominated(path.values for path in paths), [x.values for x in kept]
        assert set(kept) <= set(paths) and set(values) <= set(front)
        assert covered(values, front, eps) and len(kept) == smallest_size(front, eps)
        asked += searches() - 1
    assert (asked > 0) == changes_over


def test_search_changes_over_only_while_its_end_seems_far(monkeypatch, searches):
    def further_searches(side):
        run(search.SMALLEST, random_grid(side, 2, 1), Fraction(1, 100))
        return searches() - 1

    assert further_searches(18) == 0 < further_searches(30)
    monkeypatch.setattr(sweep, "_LABELS_TO_FINISH", 0)
    assert further_searches(18) > 0


def test_a_pickled_copy_knows_the_extents_and_the_paths_seen():
    problem = random_grid(6, 2, 1)
    assert not problem.seen()
    extents, front = problem.extents(), plain_front(problem)
    copy = pickle.loads(pickle.dumps(problem))
    assert copy.extents() == extents and copy._solver is None
    assert [copy.evaluate(x) for x in copy.seen()] == [x.values for x in copy.seen()] == [front[0], front[-1]]


@pytest.mark.parametrize("objectives", [1, 2, 3, 4])
@pytest.mark.parametrize(
    "algorithm", [search.BY_CORNERS, search.THINNED, tsaggouris.ALGORITHM], ids=lambda a: a.run.__name__
)
def test_covers_every_path(algorithm, objectives):
    thinned = 0
    for problem, paths, eps in feasible_problems(objectives, 60):
        kept, _ = run(algorithm, problem, eps)
        front = nondominated(path.values for path in paths)
        assert set(kept) <= set(paths) and covered([x.values for x in kept], front, eps)
        thinned += len(kept) < len(front)
    assert thinned or objectives == 1


def test_auto_copes_with_twenty_objectives():
    for problem, paths, eps in feasible_problems(20, 8):
        points = oneexact_core.solve(problem, eps=eps).points
        assert covered([x.values for x in points], [path.values for path in paths], eps)


def test_tsaggouris_keeps_its_promise_when_every_round_rounds():
    problem, eps = doubling_chain(11), Fraction(1, 2)
    kept, events = run(tsaggouris.ALGORITHM, problem, eps)
    assert len(kept) < 2**11 / 4
    assert covered([x.values for x in kept[::-1]], [path.values for path in all_paths(problem)][::7], eps)
    assert sum(isinstance(event, Note) for event in events) == 2 + 11


@pytest.mark.parametrize("objectives", [1, 2, 3])
def test_known_points_hold_the_front_and_extents_bound_it(objectives):
    for problem, paths, _ in feasible_problems(objectives, 50):
        front = nondominated(path.values for path in paths)
        assert set(problem.known_points()) <= set(paths)
        assert nondominated(point.values for point in problem.known_points()) == front
        for j, extent in enumerate(problem.extents()):
            assert all(extent.low <= y[j] <= extent.high for y in front)
            assert all(y[j] == 0 or y[j] >= extent.least_positive for y in front)
            assert all(path.values[j] % extent.resolution == 0 for path in paths)


@pytest.mark.parametrize(
    "algorithm, factor", [("auto", 1), ("greedy", 1), ("adaptive", 2), ("alternating", 2)]
)
@pytest.mark.parametrize("n", [40, 60])
def test_the_doubling_chain_needs_no_enumeration(n, algorithm, factor):
    # The front is every split of 2^n − 1, plus n on both sides.
    points = sorted(
        x.values for x in oneexact_core.solve(doubling_chain(n), eps=3, algorithm=algorithm).points
    )
    total, size, uncovered = 2**n - 1 + 2 * n, 0, 2**n - 1 + n
    while uncovered >= n:
        uncovered, size = (uncovered - 1) // 4, size + 1
    assert size <= len(points) <= factor * size
    just_left = [(x[0] - 1, total - x[0] + 1) for x in points if x[0] > n]
    assert covered(points, [(n, total - n), (total - n, n), *just_left], 3)


def test_a_huge_front_is_not_known():
    assert doubling_chain(40).known_points() is None


def test_a_run_does_not_depend_on_earlier_runs():
    problem = random_grid(14, 2, 3)
    first = oneexact_core.solve(problem, eps="0.02", algorithm="adaptive").points
    oneexact_core.solve(problem, eps="0.001", algorithm="greedy")
    assert oneexact_core.solve(problem, eps="0.02", algorithm="adaptive").points == first


def test_an_interrupted_search_has_kept_true_points():
    problem, kept = random_grid(7, 2, 1), []
    with clock.watching(cancelled=lambda: len(kept) == 3), pytest.raises(Interrupted):
        for event in search.SMALLEST.run(
            Access(problem), Tolerance.of(problem.objectives, Fraction(1, 10**6))
        ):
            if isinstance(event, Keep):
                kept.append(event.solution.values)
    assert kept == plain_front(problem)[:3]


def test_memory_limits_interrupt_and_never_mean_no(monkeypatch):
    monkeypatch.setattr(limits, "PATH_LABEL_BYTES", 1000)
    monkeypatch.setattr(limits, "PATH_ROUND_LABELS", 100)
    with pytest.raises(Interrupted, match="labels"):
        run(search.SMALLEST, doubling_chain(40), "0.5")
    with pytest.raises(Interrupted, match="labels"):
        run(tsaggouris.ALGORITHM, doubling_chain(40), "0.5")


def test_counted_work_ends_a_hard_search_and_leaves_the_problem_fit():
    problem = long_costs(30, 7, 1)
    assert effort.within(20_000, lambda: run(search.SMALLEST, problem, "0.1")) is None
    fresh = oneexact_core.solve(long_costs(30, 7, 1), eps=1, algorithm="adaptive").points
    assert oneexact_core.solve(problem, eps=1, algorithm="adaptive").points == fresh


def test_counted_work_does_not_depend_on_earlier_runs():
    problem, spent = random_grid(22, 2, 3), []
    for _ in range(2):
        with effort.metered(effort.Meter()) as meter:
            oneexact_core.solve(problem, eps="0.05", algorithm="greedy")
        spent.append(meter.spent)
    assert spent[0] == spent[1] > 0
