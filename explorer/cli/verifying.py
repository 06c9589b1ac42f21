"""`verify`."""

import sys
from collections.abc import Sequence
from typing import Any

import click

from explorer.cli import options as shared
from explorer.cli.progress import attended
from explorer.cli.terminal import PARTIAL, printable
from oneexact_core.api import referee
from oneexact_core.runs.loading import read_file
from oneexact_core.runs.reports import verdict_json
from oneexact_core.runs.results import Result, problem_in
from oneexact_core.runs.verifying import read_listing, read_set, verdict_on
from oneexact_core.support import clock
from oneexact_core.support.errors import InputError

_REFUTED = 1


@click.command()
@shared.files
@click.option("--set", "set_path", metavar="FILE", help="The output of solve --json, values, or rows' names.")
@shared.eps
@shared.within
@click.option(
    "--time-limit", type=click.FloatRange(0), metavar="SECONDS", help="For the second opinion; 120."
)
@shared.as_json
@shared.reading
def verify(files: Sequence[str], set_path: str | None, as_json: bool, **options: Any) -> None:
    """Check and grade a set against its instance, or a saved run and all its answers.

    Exits with 0 if it holds, 1 if it does not, 2 for bad input and 3 if it cannot be decided.
    """
    file = read_file(set_path) if set_path else None
    if file and (listing := read_listing(file)):
        # A tolerance given here replaces the whole of the listing's.
        replaced = ("eps", "within") if options["eps"] or options["within"] else ()
        options |= {
            name: v for name, v in listing.options.items() if not options[name] and name not in replaced
        }
    opened = shared.open_files(files, options)
    if not file and not isinstance(opened, Result):
        raise InputError("Name the set to check with --set FILE, or give a run from solve --save, as it is.")
    with attended():
        clock.report("Verifying")
        verdict = verdict_on(opened, read_set(file, problem_in(opened)) if file else None, options)
        violations = referee(opened) if isinstance(opened, Result) and not file else []
    if not isinstance(opened, Result):
        shared.print_notes(opened)
    if as_json:
        click.echo(verdict_json(verdict, violations))
    else:
        for line in (*(violation.with_witness() for violation in violations), *verdict.lines()):
            click.echo(printable(line))
    if violations or verdict.covered is False:
        sys.exit(_REFUTED)
    sys.exit(0 if verdict.covered else PARTIAL)
