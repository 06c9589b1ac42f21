import os
import sys
import time
from fractions import Fraction

import pytest

from explorer.work import pool as pools
from explorer.work.presenting import present
from explorer.work.recipes import Generated, Setup, Shipped
from oneexact_core import InputError
from oneexact_core.runs.running import Settings

SMALL = Setup(Shipped("freight"), Settings(Fraction(1, 2)))


@pytest.fixture
def pool():
    made = pools.Pool(workers=2)
    yield made
    made.close()


def finished(job):
    while not job.wait(0.05):
        pass
    return job.outcome


def test_equal_jobs_share_an_outcome_but_not_an_object(pool):
    first, second = pool.run(present, SMALL), pool.run(present, SMALL)
    assert first == second and first is not second
    assert pool.run(time.time) == pool.run(time.time) != finished(pool.submit(time.time, fresh=True))


def test_a_stuck_job_holds_up_no_other_and_is_ended_on_request(pool):
    stuck = pool.submit(time.sleep, 600)
    assert pool.run(present, SMALL).tally.verdict.covered
    assert not stuck.wait(0)
    stuck.request = "cancel"
    with pytest.raises(InputError, match="cancelled"):
        finished(stuck)


def test_a_job_that_ignores_its_time_limit_is_ended(pool, monkeypatch):
    monkeypatch.setattr(pools, "OVERHEAD_SECONDS", 0.3)
    with pytest.raises(InputError, match="took too long"):
        pool.run(time.sleep, 600)


def test_a_dead_worker_is_reported_and_replaced(pool):
    with pytest.raises(InputError, match="ended unexpectedly"):
        pool.run(os._exit, 1)
    assert pool.run(abs, -2) == 2


@pytest.mark.skipif(sys.platform != "linux", reason="The memory cap is Linux's.")
def test_a_job_cannot_take_all_memory(pool):
    with pytest.raises(InputError, match="GB that one job may use"):
        pool.run(bytearray, 8 * 2**30)


def test_stopping_keeps_the_partial_result_out_of_the_shared_cache(pool):
    long = Setup(Generated.of("convex", n=20000), Settings(Fraction(1, 20000), "grid4", "stretch"))
    job = pool.submit(present, long, seconds=long.seconds)
    while "queries" not in job.progress:
        assert not job.wait(0.02)
    job.request = "stop"
    shown = finished(job)
    assert "cancelled" in shown.tally.partial and shown.tally.size and shown.guarantee is None
    again = pool.submit(present, long)
    assert not again.wait(0)
    again.request = "abandon"
    assert again.wait(30)


def test_the_cache_is_bounded(pool):
    pool._cache_bytes = 2500
    drawn = [pool.run(os.urandom, size) for size in (1000, 1001, 1002)]
    assert pool.run(os.urandom, 1002) == drawn[2]
    assert pool.run(os.urandom, 1000) != drawn[0]
