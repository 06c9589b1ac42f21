"""Fresh processes, timed from start to exit. Each prints one line of JSON."""

import json
import os
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from benchmarks.harness import require

# Python code, and its arguments.
Program = Sequence[object]

# A child's peak memory starts at its parent's, so a small process stands between.
_TIMER = """
import os, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawn(sys.executable, [sys.executable, *sys.argv[1:]], os.environ), 0)
print(time.perf_counter() - start, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))
sys.exit(os.waitstatus_to_exitcode(status))
"""


@dataclass(frozen=True)
class Finished:
    printed: Any
    seconds: float
    peak_mb: float


def solving(*arguments: object) -> Program:
    return ["from explorer.cli import main; main()", "solve", *arguments, "--json"]


def in_turns(programs: Sequence[Program], turns: int, warm_up: bool = True) -> list[Finished]:
    """The quickest run of each. A first turn, which does not count, fills the caches."""
    runs = [[finish(program) for program in programs] for _ in range(warm_up + turns)]
    return [min(side, key=lambda run: run.seconds) for side in zip(*runs[warm_up:], strict=True)]


def finish(program: Program, exit_code: int = 0) -> Finished:
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    command = [sys.executable, "-S", "-c", _TIMER, "-c", *map(str, program)]
    done = subprocess.run(command, capture_output=True, text=True, env=environment)
    require(done.returncode == exit_code, f"the command exits with {exit_code}: {done.stderr[-500:]}")
    printed, measured = done.stdout.splitlines()
    return Finished(json.loads(printed, parse_float=Fraction), *map(float, measured.split()))


def covers(ours: Finished, other: Finished, eps: Fraction) -> bool:
    """Whether one printed set covers the other, where all values are minimised and none is negative."""
    mine, theirs = ([point["values"] for point in side.printed["points"]] for side in (ours, other))
    return all(
        any(x[0] <= y[0] and all(a <= (1 + eps) * b for a, b in zip(x[1:], y[1:], strict=True)) for x in mine)
        for y in theirs
    )
