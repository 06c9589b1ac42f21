"""Every executor gives the serial result, also when a worker dies."""

import json
import multiprocessing
import os
import threading
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor, wait
from dataclasses import replace
from functools import partial

import pytest

from oneexact_core import InputError, Oracles, generate, sample, solve, sweep, trace
from tests.explorer.command import SAMPLES, oneexact, spawned

POINTS = [(i, 1000 // i) for i in range(1, 30)]


@pytest.fixture(scope="module")
def dask_client(tmp_path_factory):
    distributed = pytest.importorskip("distributed")
    with (
        distributed.LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            # Without a dashboard the scheduler still opens status pages, by default on a fixed port.
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
            local_directory=tmp_path_factory.mktemp("dask"),
        ) as cluster,
        distributed.Client(cluster) as client,
    ):
        yield client


def processes():
    return ProcessPoolExecutor(2, multiprocessing.get_context("spawn"))


@pytest.fixture(scope="module", params=["threads", "processes", "dask"])
def executor(request):
    if request.param == "dask":
        yield request.getfixturevalue("dask_client").get_executor(pure=False)
    else:
        with ThreadPoolExecutor(3) if request.param == "threads" else processes() as pool:
            yield pool


@pytest.mark.parametrize("skipping", [False, True])
def test_the_grid_equals_the_serial_one(executor, skipping):
    for problem, oracle in (
        (sample("laptops"), "random"),
        (generate("random-items", items=6, objectives=3), "own"),
    ):
        work = partial(solve, problem, 1, algorithm="grid", oracle=oracle, skip_settled=skipping)
        assert work(executor=executor).events == work().events


@pytest.mark.parametrize(
    ("generator", "settings"),
    [("road-network", {"side": 25}), ("lp-blend", {}), ("matching-assignment", {"size": 9})],
)
def test_oracles_that_remember_give_the_serial_answers(executor, generator, settings):
    work = partial(solve, generate(generator, **settings), "0.1", algorithm="grid", skip_settled=False)
    assert work(executor=executor).events == work().events


def test_workers_that_lack_the_problem_change_nothing():
    class Forgetful(ThreadPoolExecutor):
        def submit(self, *task):
            with ThreadPoolExecutor(1) as fresh:
                return fresh.submit(*task)

    work = partial(solve, sample("laptops"), algorithm="grid")
    assert work(executor=Forgetful()).events == work().events


def timeless(rows):
    return [replace(row, seconds=0) for row in rows]


def test_a_sweep_equals_the_serial_one(executor):
    work = partial(sweep, sample("cars"), ["0.3", 1], oracle="random")
    rows = work(executor=executor)
    assert timeless(rows) == timeless(work()) and len(rows) > 20
    for row in rows:
        assert row.stopped is None and row.size <= (row.size_bound or row.size)
        assert row.queries <= (row.query_bound or 0)


def test_jobs_and_scheduler_on_the_command_line(dask_client):
    solving = ["solve", SAMPLES / "freight3.csv", "--eps", 1, "--algorithm", "grid", "--no-skip", "--json"]
    sweeping = ["sweep", SAMPLES / "freight.csv", "--eps", "1,2", "--algorithms", "grid,auto", "--json"]

    def output(*arguments):
        done = oneexact(*arguments)
        assert done.code == 0
        return json.loads(done.out, object_hook=lambda fields: fields | {"seconds": 0})

    for command in (solving, sweeping):
        assert output(*command, "--scheduler", dask_client.scheduler.address) == output(*command)
    assert (
        json.loads(spawned(*solving, "--jobs", 2).stdout)["points"]
        == json.loads(oneexact(*solving).out)["points"]
    )


def constrained(budgets):
    return next((point for point in POINTS if point[1] <= budgets[0]), None)


def fatal_once(marker, home, budgets):
    """Ends the first worker process that is asked for a tight budget."""
    if budgets[0] < 200 and os.getpid() != home and not marker.exists():
        marker.touch()
        os._exit(1)
    return constrained(budgets)


def check_survives_a_death(executor, work, marker):
    oracle = Oracles(constrained=partial(fatal_once, marker, os.getpid()))
    assert work(oracle=oracle, executor=executor) == work(oracle=oracle)
    assert marker.exists()


def grid_events(**options):
    return solve(POINTS, "0.5", algorithm="grid", skip_settled=False, **options).events


def sweep_rows(**options):
    return timeless(sweep(POINTS, [1, 2], algorithms=["grid", "adaptive"], **options))


@pytest.mark.parametrize("work", [grid_events, sweep_rows])
def test_a_killed_process_changes_nothing(work, tmp_path):
    with processes() as pool:
        check_survives_a_death(pool, work, tmp_path / "died")


@pytest.mark.parametrize("work", [grid_events, sweep_rows])
def test_a_killed_dask_worker_changes_nothing(work, dask_client, tmp_path):
    check_survives_a_death(dask_client.get_executor(pure=False), work, tmp_path / "died")


def broken(budgets):
    return 1 / 0


def test_an_oracle_that_raises_elsewhere_ends_the_run(executor):
    result = trace(POINTS, 1, algorithm="grid4", oracle=Oracles(constrained=broken), executor=executor)
    assert "ZeroDivisionError" in result.stopped


def test_only_an_executor_needs_oracles_that_pickle():
    work = partial(
        sweep, POINTS, [1], algorithms=["adaptive"], oracle=Oracles(constrained=lambda b: constrained(b))
    )
    assert work()[0].stopped is None
    with ThreadPoolExecutor(1) as pool, pytest.raises(InputError, match="top of a module"):
        work(executor=pool)


ASKED_HERE = []


def slow_at_home(home, budgets):
    if (os.getpid(), threading.get_ident()) == home:
        ASKED_HERE.append(budgets)
        time.sleep(0.06)
    return constrained(budgets)


def test_workers_walk_parts_of_a_descent(executor):
    wait([executor.submit(slow_at_home, None, (1000,)) for _ in range(6)])
    ASKED_HERE.clear()
    oracle = Oracles(constrained=partial(slow_at_home, (os.getpid(), threading.get_ident())))
    result = solve(POINTS, "0.01", oracle=oracle, executor=executor)
    assert [x.values for x in result.points] == POINTS and len(ASKED_HERE) < result.queries
