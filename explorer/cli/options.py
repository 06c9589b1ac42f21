"""Options that several commands share."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor
from contextlib import contextmanager
from importlib import import_module
from typing import Any

import click

from explorer.cli.progress import attended
from explorer.cli.terminal import printable
from oneexact_core.formats.guesses import is_spoken_guess
from oneexact_core.formats.source import ReadOptions
from oneexact_core.runs.answering import CHOICES
from oneexact_core.runs.asking import narrow
from oneexact_core.runs.catalogue import GENERAL
from oneexact_core.runs.library import FAMILY_NAMES
from oneexact_core.runs.loading import open_sources, read_file
from oneexact_core.runs.results import Result, problem_in
from oneexact_core.space.problem import Problem
from oneexact_core.support import clock
from oneexact_core.support.errors import InputError

Command = Callable[..., Any]


def _together(*decorators: Callable[[Command], Command]) -> Callable[[Command], Command]:
    def apply(command: Command) -> Command:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return apply


files = click.argument("files", nargs=-1, required=True, metavar="FILE...")
eps = click.option("--eps", metavar="E", help="The tolerance, such as 0.05. A generated file has its own.")
as_json = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
within = click.option(
    "--within", metavar="A=10%,B=0.5", help="A factor or an amount for each objective named."
)
question = _together(
    eps,
    click.option("--size", metavar="K", help="At most K points, with the least ε that they reach."),
    within,
)
reading = _together(
    click.option("--objectives", metavar="A,B:max,...", help="The first is exact; :max maximises."),
    click.option(
        "--where", multiple=True, metavar="CONDITION", help='Such as mode=rail or "price<=50"; repeatable.'
    ),
    click.option("--floor", metavar="NAME=VALUE", help="How near to 0 a continuous objective is covered."),
    click.option("--problem", type=click.Choice(FAMILY_NAMES), help="What the file describes."),
    click.option("--source", metavar="NODE", help="Where paths start."),
    click.option("--target", metavar="NODE", help="Where paths end."),
    click.option("--from-column", metavar="NAME", help="The column of the nodes where edges start."),
    click.option("--to-column", metavar="NAME", help="The column of the nodes where edges end."),
    click.option("--capacity", metavar="C", help="The knapsack's capacity."),
    click.option("--drop-missing", is_flag=True, help="Drop and report rows that lack a value."),
    click.option("--encoding", metavar="NAME", help="Such as utf-8 or cp1252."),
    click.option("--delimiter", metavar="CHAR", help="What separates the columns."),
    click.option("--decimal", metavar="CHAR", help="The decimal mark: a point or a comma."),
    click.option("--header-row", type=click.IntRange(0), help="The header's line, from 1; 0 for none."),
    click.option("--sheet", metavar="NAME", help="Which sheet of a workbook."),
)
algorithm = click.option(
    "--algorithm",
    default="auto",
    metavar="NAME",
    help=f"auto (default), {', '.join(a.name for a in GENERAL)}, or one of the family's own.",
)
running = _together(
    click.option("--oracle", default="own", metavar="NAME", help=f"Who answers: {', '.join(CHOICES)}."),
    click.option("--seed", default=0, help="For the random oracle."),
    click.option(
        "--filter/--no-filter", "filter_dominated", default=True, help="grid: drop dominated points."
    ),
    click.option("--skip/--no-skip", "skip_settled", default=True, help="grid: skip cells already settled."),
    click.option(
        "--time-limit", type=click.FloatRange(0), metavar="SECONDS", help="Then keep what is found."
    ),
    click.option("--jobs", type=click.IntRange(1, 1024), metavar="N", help="Worker processes."),
    click.option("--scheduler", metavar="ADDRESS", help="A Dask scheduler to use instead."),
)


def open_files(paths: Sequence[str], options: dict[str, Any]) -> Problem | Result:
    with attended():
        clock.report("Reading")
        sources = [read_file(path) for path in paths]
        opened = open_sources(sources, options["problem"], ReadOptions.of(options))
        problem = narrow(problem_in(opened), options["where"], options["floor"])
    # A saved run answers another question than the narrowed one.
    return opened if problem is problem_in(opened) else problem


def print_notes(problem: Problem) -> None:
    """Guessed objectives head what is printed for people. All other notes go to standard error."""
    for_people = click.get_current_context().params.get("as_json") is False
    for note in problem.notes:
        click.echo(printable(note), err=not (for_people and is_spoken_guess(note)))


@contextmanager
def executor_for(options: dict[str, Any]) -> Iterator[Executor | None]:
    if options["scheduler"] and options["jobs"]:
        raise InputError("Give either --jobs or --scheduler, not both.")
    if options["scheduler"]:
        with _dask_client(options["scheduler"]) as client:
            yield client.get_executor(pure=False)
    elif (options["jobs"] or 1) > 1:
        import multiprocessing
        import signal
        from concurrent.futures import ProcessPoolExecutor

        # Ctrl-C reaches the whole process group, and only this process should act on it.
        pool = ProcessPoolExecutor(
            options["jobs"],
            multiprocessing.get_context("spawn"),
            signal.signal,
            (signal.SIGINT, signal.SIG_IGN),
        )
        try:
            # A worker takes half a second to start, which the first queries can hide.
            pool.submit(_warm_up)
            yield pool
        finally:
            _end_at_once(pool)
    else:
        yield None


def _warm_up() -> None:
    import_module("oneexact_core.runs.running")


def _end_at_once(pool: Any) -> None:
    """The pool has no way to end its workers, and would wait for ever on a message left half done."""
    import multiprocessing

    calls, results = pool._call_queue, pool._result_queue
    calls.cancel_join_thread()
    pool.shutdown(wait=False, cancel_futures=True)
    for worker in multiprocessing.active_children():
        worker.terminate()
        worker.join()
    # With its last writer closed, a half-written result ends in an end of file.
    results._writer.close()


def _dask_client(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask. Install the extra: pip install '.[dask]'") from None
    try:
        return Client(address, timeout=10)
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot reach a Dask scheduler at {address}: {error}") from error
