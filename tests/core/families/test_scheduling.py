import itertools
import pickle
import random
from collections import Counter
from fractions import Fraction

import pytest

import oneexact_core
from oneexact_core.families.scheduling import FAMILY, Scheduling, random_jobs
from oneexact_core.formats.source import File, ReadOptions
from oneexact_core.solvers.multiple_choice import search
from oneexact_core.space.objectives import Solution, parse_objectives
from oneexact_core.support import limits
from oneexact_core.support.errors import InputError
from tests.core.families.enumeration import NUMBER_KINDS, check_known_points, check_oracles, random_number

OBJECTIVES = ["cost,makespan"] * 4 + [
    "cost:max,makespan",
    "makespan,cost",
    "makespan,cost:max",
    "cost",
    "makespan",
]


def all_schedules(problem):
    by_job = [[row for row, a in enumerate(problem.assignments) if a[0] == job] for job in problem.jobs]
    points = []
    for rows in itertools.product(*by_job):
        loads = Counter()
        for _, machine, time, _ in (problem.assignments[row] for row in rows):
            loads[machine] += time
        values = {"cost": sum(problem.assignments[row][3] for row in rows), "makespan": max(loads.values())}
        points.append(
            Solution(tuple(Fraction(values[o.name]) for o in problem.objectives), tuple(sorted(rows)))
        )
    return points


def random_instance(rng, kind, objectives):
    machines = rng.choice([1, 2, 2, 3, 5])
    shift = rng.choice([0, 2]) if objectives.startswith("cost") else 0
    assignments = [
        (f"j{job}", f"m{machine}", random_number(rng, kind), random_number(rng, kind) - shift)
        for job in range({1: 3, 2: 9, 3: 6, 5: 4}[machines])
        for machine in range(machines)
        if machine == job % machines or rng.random() < 0.95
    ]
    rng.shuffle(assignments)
    return Scheduling(assignments, parse_objectives(objectives))


@pytest.mark.parametrize("kind", NUMBER_KINDS)
@pytest.mark.parametrize("width", [256, 1])
def test_oracles_meet_their_definitions(kind, width, monkeypatch):
    if width == 1:
        # Without the shortcuts, the answer is left to the rounding.
        for name, value in (("_FIRST_WIDTH", 1), ("_WIDTHS_UNROUNDED", 0), ("_SHUFFLES", -100)):
            monkeypatch.setattr(search, name, value)
    rng, stretched = random.Random(kind), 0
    for objectives in OBJECTIVES:
        problem = random_instance(rng, kind, objectives)
        stretched += check_oracles(problem, all_schedules(problem), rng, queries=4, efficient=True)
    assert stretched or width == 1


@pytest.mark.parametrize("jobs", [5, 13])
def test_known_points_hold_the_front(jobs):
    problem = random_jobs(jobs, 2, "opposed", seed=1)
    check_known_points(problem, all_schedules(problem))


def test_a_large_instance_has_no_cloud():
    assert random_jobs(200, 4, "opposed", seed=1).known_points() is None


def test_a_run_that_enters_branch_and_bound_claims_neither_polynomial_time_nor_exact_arithmetic(monkeypatch):
    problem = random_jobs(12, 3, "opposed", 1)
    assert oneexact_core.solve(problem, "0.1", algorithm="adaptive").complete
    assert problem.footing().kind == "exact"
    monkeypatch.setattr(limits, "PROGRAMME_CELLS", 1)
    monkeypatch.setattr(search, "_FIRST_WIDTH", 1)
    result = oneexact_core.solve(problem, "0.3", algorithm="adaptive")
    assert problem.footing().solver == "HiGHS"
    assert all("branch and bound" in label and "(polynomial)" not in label for label in result.method.oracles)


def read(text, **options):
    return FAMILY.read([File("jobs.csv", text.encode())], ReadOptions(**options))


def test_rows_count_dropped_ones_and_survive_saving():
    problem = read("Job,Machine,Time,Cost\na,x,,1\na,y,2.5,3\nb,x,1,1\n", drop_missing=True)
    for copy in (
        FAMILY.from_json(problem.objectives, problem.to_json()),
        pickle.loads(pickle.dumps(problem)),
    ):
        assert copy.known_points() == [Solution((4, Fraction(5, 2)), (1, 2))]


@pytest.mark.parametrize(
    ("text", "objectives", "words"),
    [
        ("job,machine,time,cost\na,x,-1,1\n", "cost,makespan", "job a on machine x"),
        ("job,machine,time,cost\na,x,1,1\n", "cost,makespan:max", "minimised"),
        ("job,machine,time,cost\na,x,1,1\n", "cost,time", "not cost,time"),
        ("job,time,cost\na,1,1\n", "cost,makespan", "machine"),
    ],
)
def test_bad_input_names_its_cause(text, objectives, words):
    with pytest.raises(InputError, match=words):
        read(text, objectives=parse_objectives(objectives))


@pytest.mark.parametrize("rows", [(0,), (0, 1), (0, 2, 2), (0, 9)])
def test_evaluate_refuses_what_is_no_schedule(rows):
    with pytest.raises(InputError):
        random_jobs(2, 2, "opposed", 1).evaluate(Solution((), rows))
