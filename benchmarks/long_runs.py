"""Runs of several seconds: what a second process gains, and what a run has proven when it is stopped."""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.harness import Comparison, measure, require
from benchmarks.processes import Finished, Program, covers, finish, in_turns, solving
from oneexact_core import generate, load, save, solve

_PARTIAL = 3
_PAIRS = 5
_NEVER_SECONDS = 10**6
_CASES = (
    ("a set cover with 120 variables", "milp-cover", {"sets": 120, "elements": 80}, "0.03"),
    ("35 jobs on 3 machines", "random-jobs", {"jobs": 35, "machines": 3}, "0.01"),
)


def run(files: Sequence[Path]) -> Iterator[Comparison]:
    with TemporaryDirectory() as folder:
        path = Path(folder, "instance.json")
        for name, generator, settings, eps in _CASES:
            save(generate(generator, **settings), path)
            alone = solving(path, "--eps", eps)
            serial, shared = in_turns([alone, [*alone, "--jobs", 2]], 1, warm_up=False)
            require(_values(serial) == _values(shared), f"two processes find the same set for {name}")
            most = 2 * serial.seconds / _side_by_side(alone)
            note = f"{len(_values(serial))} points at ε = {eps}; two separate runs at once gain {most:.2f}×"
            yield Comparison(f"--jobs 2, {name}", "one process", serial.seconds, shared.seconds, note=note)
            yield _readiness(name, path, eps, serial)


def _side_by_side(program: Program) -> float:
    """The seconds of two copies at once. Cores that share hardware cannot double the pace."""
    with ThreadPoolExecutor(2) as threads:
        return max(run.seconds for run in threads.map(finish, [program, program]))


def _values(run: Finished) -> list[list[Fraction]]:
    return [point["values"] for point in run.printed["points"]]


def _readiness(name: str, path: Path, eps: str, whole: Finished) -> Comparison:
    """From Python, a run without a time limit asks nothing on the side."""
    proofs = []
    for share in (4, 2):
        limit = float(whole.printed["seconds"]) / share
        stopped = finish(solving(path, "--eps", eps, "--time-limit", limit), _PARTIAL)
        proven = stopped.printed["proven_eps"]
        require(proven is None or covers(stopped, whole, proven), f"the stopped run of {name} covers")
        proofs.append(f"ε = {float(proven):g}" if proven else "nothing")
    # The machine's drift is larger than the difference sought, so only neighbouring runs are compared.
    pairs = [
        [measure(partial(solve, load(path), eps, time_limit=t)) for t in (None, _NEVER_SECONDS)]
        for _ in range(_PAIRS)
    ]
    plain, ready = sorted(pairs, key=lambda pair: pair[1].seconds / pair[0].seconds)[_PAIRS // 2]
    require(plain.outcome.points == ready.outcome.points, f"side queries leave the set of {name} as it is")
    note = f"stopped after a quarter and a half of its time, it has proven {' and '.join(proofs)}"
    added = sorted(second.seconds / first.seconds - 1 for first, second in pairs)
    note += f"; the median of {_PAIRS} pairs, in which they add from {added[0]:.0%} to {added[-1]:.0%}"
    return Comparison(
        f"Ready to be stopped, {name}", "without side queries", plain.seconds, ready.seconds, note=note
    )
