"""A stopped run of auto hands over what it knows, and claims no more than is true."""

import io
import itertools
import json
from fractions import Fraction

import openpyxl
import pytest

from oneexact_core import Oracles, generate, load_run, referee, save, solve, verify
from oneexact_core.runs import running, scouting
from oneexact_core.runs.asking import Settings
from oneexact_core.runs.reports import result_json
from oneexact_core.runs.sheets import result_xlsx
from oneexact_core.support import clock
from tests.core.small_instances import FAMILIES, small_instance
from tests.core.truth import Case, no_worse, random_case, values


@pytest.fixture(autouse=True)
def eager_scout(monkeypatch):
    """The scout has a turn before every query, as it would in a long run."""
    for name, value in {"QUICK_SECONDS": 0, "_PAUSE_SECONDS": 0, "SHARE": 1000}.items():
        monkeypatch.setattr(scouting, name, value)


def stopped_runs(work, most=12):
    """The run stopped at ever later checkpoints, until it ends by itself."""
    for power in range(most):
        count = itertools.count()
        with clock.watching(cancelled=lambda count=count, power=power: next(count) > 2**power):
            result = work()
        if result.complete:
            return
        yield result


def check_claim(result, points):
    assert result.guarantee is None and result.lower_bound is None
    assert set(values(result)) <= set(points)
    if result.proven_eps is not None:
        assert not Case.of(result.problem, result.proven_eps, points).uncovered(values(result))
        assert "Covers every solution" in result.partial_guarantee
    return result.proven_eps is not None


@pytest.mark.parametrize("count", [2, 3])
def test_the_proven_eps_holds_for_any_right_oracle(count):
    proofs = 0
    for seed in range(18 if count == 2 else 9):
        case = random_case(seed, count, most=12, reach=8)
        oracle = ["stretch", "worst", "random"][seed % 3]
        for result in stopped_runs(lambda case=case, o=oracle: solve(case.table(), case.eps, oracle=o)):
            proofs += check_claim(result, case.points)
            assert result.eps == case.eps and not referee(result)
    assert proofs > 10


@pytest.mark.parametrize("family", FAMILIES[1:])
@pytest.mark.parametrize("count", [2, 3])
def test_the_proven_eps_holds_in_every_family(family, count):
    proofs = 0
    problem, points = small_instance(family, 1, 2 if family == "scheduling" else count)
    problem.extents()
    for result in stopped_runs(lambda: solve(problem, "0.05"), 8):
        proofs += check_claim(result, points)
    assert proofs


CURVE = [(i, Fraction(10**6, i * i)) for i in range(1, 80)]


def test_a_later_stop_proves_more():
    proven = [r.proven_eps for r in stopped_runs(lambda: solve(CURVE, "0.01", oracle="stretch")) if r.proven]
    assert proven == sorted(proven, reverse=True) and proven[0] > 100 * proven[-1]


def test_a_stopped_run_keeps_to_its_size():
    results = list(stopped_runs(lambda: solve(CURVE, size=5, oracle="stretch")))
    assert all(len(result.points) <= 5 for result in results)
    assert sum(check_claim(result, CURVE) for result in results)


def test_an_amount_is_widened_as_an_amount():
    work = stopped_runs(lambda: solve(CURVE, within="c2=1", oracle="stretch"))
    proven = [result for result in work if result.proven]
    assert proven
    for result in proven:
        amount = result.proven[1].size
        assert result.proven_eps is None and not result.proven[1].relative
        assert all(
            any(x.f1 <= a and no_worse(False, x.f2, b + amount) for x in result.points) for a, b in CURVE
        )


def test_the_scout_leaves_no_trace_in_a_finished_run():
    for problem in (generate("random-items", items=12), small_instance("model", 1)[0]):
        seen = []
        watched = running.run(problem, Settings(Fraction("0.01")), watch=seen.append)
        assert seen and not any(result.complete for result in seen)
        assert values(watched) == values(solve(problem, "0.01")) and watched.proven is None


def test_a_named_algorithm_or_a_faulty_oracle_proves_nothing():
    for options in ({"algorithm": "adaptive"}, {"oracle": "faulty-early-no"}):
        results = list(stopped_runs(lambda options=options: solve(CURVE, "0.01", **options)))
        assert results and not any(result.proven for result in results)


def constrained(budgets):
    return next((point for point in CURVE if point[1] <= budgets[0]), None)


def test_a_proof_by_a_users_oracle_says_so():
    *_, last = stopped_runs(lambda: solve(CURVE, "0.01", oracle=Oracles(constrained=constrained)), 8)
    assert last.partial_guarantee.endswith("provided that your oracle is right.")


def test_the_proof_is_saved_reported_and_verified(tmp_path):
    *_, result = stopped_runs(lambda: solve(CURVE, "0.01", oracle="stretch"), 7)
    assert result.proven_eps > result.eps
    save(result, tmp_path / "run.json")
    again = load_run(tmp_path / "run.json")
    assert (again.proven, again.partial_guarantee) == (result.proven, result.partial_guarantee)
    report = json.loads(result_json(result), parse_float=Fraction)
    assert (report["complete"], report["guarantee"], report["proven_eps"]) == (False, None, result.proven_eps)
    assert verify(result, eps=result.proven_eps) and not verify(result, eps=result.eps)
    about = dict(openpyxl.load_workbook(io.BytesIO(result_xlsx(result)))["About"].values)
    assert about["Guarantee"] == result.partial_guarantee and about["Partial result"] == result.stopped
