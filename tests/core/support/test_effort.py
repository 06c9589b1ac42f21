import pytest

from oneexact_core.support import clock, effort
from oneexact_core.support.errors import Interrupted


def spending(units):
    for _ in range(units):
        effort.spend(1)
    return "done"


def test_work_ends_just_past_its_limit():
    assert effort.within(5, lambda: spending(5)) == "done"
    assert effort.within(5, lambda: spending(6)) is None


def test_an_outer_limit_ends_the_inner_work_too():
    with effort.metered(effort.Meter(3)) as outer:
        effort.within(10, lambda: spending(8))
        pytest.fail("the outer limit was passed")
    assert outer.spent == 4


def test_inner_work_that_gives_up_still_counts():
    with effort.metered(effort.Meter(100)):
        assert effort.within(10, lambda: spending(50)) is None
        assert effort.left() == 89


def test_spending_heeds_the_time_limit():
    with pytest.raises(Interrupted), clock.watching(0):
        effort.within(effort.SECOND, lambda: effort.spend(effort.SECOND // 2))
