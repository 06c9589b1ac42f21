"""Run the benchmarks: python -m benchmarks [--only TOPIC] [FILE...]"""

import argparse
import os
import platform
import subprocess
import sys
from importlib import import_module
from pathlib import Path

from benchmarks.harness import Comparison

TOPICS = (
    "commands",
    "stalls",
    "long_runs",
    "paths",
    "models",
    "knapsack",
    "trees",
    "tables",
    "grid",
    "first_plot",
    "player",
    "live",
    "classroom",
    "scaling",
)


def _row(row: Comparison) -> str:
    def cost(value: float) -> str:
        return f"{value:,.0f} {row.unit}" if value >= 100 else f"{value:.3g} {row.unit}"

    memory = "" if row.peak_mb is None else f"{row.peak_mb:,.0f} MB"
    cells = (
        row.work,
        row.peer,
        cost(row.peer_cost),
        cost(row.our_cost),
        f"{row.ratio:,.{2 if row.ratio < 2 else 1}f}×",
        memory,
        row.note,
    )
    return f"| {' | '.join(cells)} |"


def main() -> int:
    parser = argparse.ArgumentParser(
        description="Each peer and oneexact on the same input, every result verified."
    )
    parser.add_argument("files", nargs="*", type=Path, help="further networks, knapsacks or tables")
    parser.add_argument("--only", choices=TOPICS)
    options = parser.parse_args()
    for path in options.files:
        if not path.is_file():
            parser.error(f"there is no file {path}")
    if options.only:
        for row in import_module(f"benchmarks.{options.only}").run(options.files):
            print(_row(row), flush=True)
        return 0
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print("| Work | Beside | Theirs | Ours | Ratio | Peak | Note |\n" + "|---" * 7 + "|", flush=True)
    # A process for each topic keeps one's memory out of another's peak.
    commands = ([sys.executable, "-m", "benchmarks", "--only", topic, *options.files] for topic in TOPICS)
    return max([subprocess.call(command) != 0 for command in commands])


if __name__ == "__main__":
    sys.exit(main())
