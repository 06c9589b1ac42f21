"""`solve` and `sweep`."""

import shlex
import sys
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict
from fractions import Fraction
from typing import Any

import click

from explorer.cli import options as shared
from explorer.cli.progress import attended
from explorer.cli.terminal import PARTIAL, printable
from oneexact_core.formats.writing import exact_json, write_whole
from oneexact_core.oracles.custom import as_point, as_solution
from oneexact_core.runs.forecast import Forecast
from oneexact_core.runs.reports import result_json
from oneexact_core.runs.results import Result, problem_in
from oneexact_core.runs.running import Settings, run
from oneexact_core.runs.saved import dump
from oneexact_core.runs.sweeping import Measurement, measure
from oneexact_core.space.exact import exact_text, short, short_above, show_point, to_eps
from oneexact_core.space.objectives import Solution
from oneexact_core.space.problem import Problem
from oneexact_core.support.errors import InputError, Interrupted

_WIDEST_NUMBER = 24


def run_from_options(problem: Problem, options: dict[str, Any]) -> Result:
    settings = Settings.of(options)
    with shared.executor_for(options) as executor, attended(options["time_limit"]):
        result = run(problem, settings, executor, warn=_print_forecast)
    shared.print_notes(problem)
    return result


def _print_forecast(expected: Forecast) -> None:
    advice = "For fewer, stop with Ctrl-C and choose a larger ε, or a --size."
    if expected.smaller:
        advice = (
            f"With --floor {shlex.quote(expected.floor_option)} it would have {expected.smaller}, and values "
            "nearer to 0 than those would be covered to within that amount. A larger ε needs fewer too."
        )
    click.echo(printable(expected.warning) + "\n" + printable(advice), err=True)


def exit_if_partial(result: Result) -> None:
    if not result.complete:
        short_of = "with a coarser guarantee" if result.proven else "without the guarantee"
        click.echo(printable(f"Partial result, {short_of}. {result.stopped}"), err=True)
        sys.exit(PARTIAL)


def _print_table(rows: Sequence[Sequence[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = [row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]
        click.echo(printable("  ".join(cells).rstrip()))


def _shown(value: Fraction) -> str:
    text = exact_text(value)
    return text if len(text) <= _WIDEST_NUMBER else f"≈{short(value, 12)}"


def _print_result(result: Result) -> None:
    if result.points:
        rows = (
            [label, *map(_shown, x.values)] for label, x in zip(result.labels, result.points, strict=True)
        )
        _print_table([["solution", *map(str, result.problem.objectives)], *rows])
        click.echo()
    reached = f" reach ε = {short_above(result.eps)}," if result.size_limit and result.complete else ""
    click.echo(
        f"{len(result.points)} point(s){reached} from {result.algorithm} ({result.method.title}), "
        f"with {result.oracle_calls:,} oracle call(s) in {result.seconds:.2f} s."
    )
    claim = result.guarantee or (result.proven and f"Partial result. {result.partial_guarantee}")
    for line in (*result.method.oracles, claim or "No guarantee holds for this run."):
        click.echo(printable(line))


def _named(problem: Problem, text: str) -> Solution:
    """Values with commas between them, or else a row's name."""
    with suppress(InputError):
        return as_solution(problem, text.strip("() ").split(","))
    return as_point(problem, text)


def _stand_in_words(result: Result, x: Solution, by: Solution | None) -> str:
    if by is None:
        return "no chosen point covers it."
    changes = [
        f"{o.name} {short(abs(mine - theirs))} {'better' if o.beats(mine, theirs) else 'worse'}"
        for o, mine, theirs in zip(result.problem.objectives, by.values, x.values, strict=True)
        if mine != theirs
    ]
    point = f"{result.labels[result.points.index(by)]} {show_point(by.values, 12)}"
    return f"its stand-in is {point}, with {', '.join(changes) or 'the same values'}."


@click.command()
@shared.files
@shared.question
@shared.algorithm
@shared.as_json
@click.option(
    "--stand-in", "asked", multiple=True, metavar="X", help="Which point covers X: a row's name, or values."
)
@click.option("--csv", "csv_path", metavar="FILE", help="Also write the set as CSV.")
@click.option("--xlsx", "xlsx_path", metavar="FILE", help="Also write a workbook, with who covers whom.")
@click.option("--save", "run_path", metavar="RUN.json", help="Also write the whole run, for explore.")
@shared.reading
@shared.running
def solve(
    files: Sequence[str],
    as_json: bool,
    asked: Sequence[str],
    csv_path: str | None,
    xlsx_path: str | None,
    run_path: str | None,
    **options: Any,
) -> None:
    """Compute a one-exact ε-Pareto set.

    Exits with 0 for a result, 2 for bad input and 3 for a partial result.
    """
    problem = problem_in(shared.open_files(files, options))
    targets = [_named(problem, text) for text in asked]
    result = run_from_options(problem, options)
    stand_ins = [(x, result.stand_in(x)) for x in targets]
    if as_json:
        click.echo(result_json(result, stand_ins))
    else:
        _print_result(result)
        for text, (x, by) in zip(asked, stand_ins, strict=True):
            click.echo(printable(f"{text}: {_stand_in_words(result, x, by)}"))
        if not csv_path and any(map(problem.contents, result.points[:1])):
            click.echo("Add --csv FILE to see all that each solution is made of.", err=True)
    if csv_path or xlsx_path:
        from oneexact_core.runs.sheets import result_csv, result_xlsx

        if csv_path:
            write_whole(csv_path, result_csv(result))
        if xlsx_path:
            write_whole(xlsx_path, result_xlsx(result))
    if run_path:
        write_whole(run_path, dump(result))
    exit_if_partial(result)


@click.command()
@shared.files
@click.option("--eps", required=True, metavar="E,E,...", help="The values of ε.")
@click.option(
    "--algorithms", metavar="A,B,...", help="By default, all that apply and have a bound in the paper."
)
@shared.as_json
@shared.reading
@shared.running
def sweep(files: Sequence[str], eps: str, algorithms: str | None, as_json: bool, **options: Any) -> None:
    """Compare algorithms over several values of ε. A time limit is for each run."""
    problem, values = problem_in(shared.open_files(files, options)), [to_eps(part) for part in eps.split(",")]
    names = [name.strip() for name in algorithms.split(",")] if algorithms else None
    settings = Settings.of(options)
    rows: list[Measurement] = []
    complete = True
    with shared.executor_for(options) as executor, attended():
        try:
            for row in measure(problem, settings, values, names, executor, options["time_limit"]):
                rows.append(row)
        except Interrupted:
            complete = False
    shared.print_notes(problem)
    complete = complete and not any(row.stopped for row in rows)
    if as_json:
        click.echo(exact_json({"complete": complete, "runs": [asdict(row) for row in rows]}))
    else:
        _print_table(
            [["algorithm", "ε", "size", "smallest", "queries", "bound", "seconds", ""], *map(_cells, rows)]
        )
        for row in rows:
            if row.stopped:
                click.echo(printable(f"{row.algorithm} at ε = {short(row.eps)}: {row.stopped}"), err=True)
    sys.exit(0 if complete else PARTIAL)


def _cells(row: Measurement) -> list[str]:
    counts = ("?" if n is None else str(n) for n in (row.size, row.smallest, row.queries, row.query_bound))
    return [row.algorithm, short(row.eps), *counts, f"{row.seconds:.3f}", "stopped" if row.stopped else ""]
