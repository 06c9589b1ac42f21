"""The one way in, for the command line, the upload and the API."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path, PurePath
from typing import TYPE_CHECKING, Any, cast

from oneexact_core.formats.graph_signs import graph_format, is_network, names_edges
from oneexact_core.formats.guesses import spoken
from oneexact_core.formats.models import is_model_file
from oneexact_core.formats.packing import unpacked
from oneexact_core.formats.source import File, InMemory, ReadOptions, Source
from oneexact_core.runs.asking import narrow
from oneexact_core.runs.library import get_family
from oneexact_core.runs.results import Result, problem_in
from oneexact_core.runs.saved import is_saved, read_saved
from oneexact_core.space.problem import Problem
from oneexact_core.support import limits
from oneexact_core.support.errors import InputError

if TYPE_CHECKING:
    from oneexact_core.families.table import Table

_GRAPH_SUFFIXES = (".gr", ".tntp", ".graphml")


def read_file(path: str | os.PathLike[str]) -> File:
    """For paths from the command line or a program, never from a visitor."""
    try:
        with Path(path).open("rb") as stream:
            size = os.fstat(stream.fileno()).st_size
            content = b"" if size > limits.FILE_BYTES else stream.read(size or limits.FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from error
    if max(size, len(content)) > limits.FILE_BYTES:
        raise InputError(
            f"{path} is larger than {limits.FILE_BYTES // 2**20} MB. Keep only the columns in use."
        )
    return unpacked(File(Path(path).name, content))


def problem_from(data: object, options: Mapping[str, Any]) -> Problem:
    """From anything that `load` takes, and its keywords."""
    from oneexact_core.runs.objects import problem_in_object  # The command line starts without it.

    if (built := problem_in_object(data, options)) is not None:
        if options["objectives"] is None:
            built.notes = (*spoken(built.objectives), *built.notes)
        return narrow(built, options.get("where"), options.get("floor"))
    family, reading = options["problem"], ReadOptions.of(options)
    if isinstance(data, Problem):
        check_unchanged(data, family, reading)
        return narrow(data, options.get("where"), options.get("floor"))
    items: Sequence[Any] = data if isinstance(data, list | tuple) and data else [data]
    are_paths = all(isinstance(item, str | os.PathLike) for item in items)
    opened = open_sources(list(map(read_file, items)) if are_paths else [InMemory(data)], family, reading)
    return narrow(problem_in(opened), options.get("where"), options.get("floor"))


def guess_family(sources: Sequence[Source], options: ReadOptions) -> str:
    """By the options, and the files' names or starts. A sheet is a table unless an option says otherwise."""
    suffixes = {PurePath(source.name).suffix.lower() for source in sources}
    if any(is_model_file(source, options) for source in sources):
        return "model"
    if options.capacity is not None:
        return "knapsack"
    is_graph = any(isinstance(s, InMemory) and is_network(s.data) for s in sources)
    has_ends = {options.source, options.target, options.from_column, options.to_column} != {None}
    if is_graph or has_ends or suffixes.intersection(_GRAPH_SUFFIXES):
        return "path"
    return "table"


def open_sources(sources: Sequence[Source], family: str | None, options: ReadOptions) -> Problem | Result:
    """A problem, or the run that a saved file holds."""
    first = sources[0]
    if len(sources) == 1 and isinstance(first, File) and is_saved(first):
        saved = read_saved(first)
        check_unchanged(problem_in(saved), family, options)
        return saved
    problem = get_family(family or guess_family(sources, options)).read(sources, options)
    if not options.objectives:
        problem.notes = (*spoken(problem.objectives), *problem.notes)
    # Coordinates may come first, but the network is the larger file.
    problem.name = (
        problem.name or max(sources, key=lambda s: len(s.content) if isinstance(s, File) else 0).name
    )
    if family is None and isinstance(first, File) and _may_list_edges(problem, first, options):
        problem.notes += (
            "This was read as a table of points. If it lists edges, give --problem path, tree or matching.",
        )
    return problem


def _may_list_edges(problem: Problem, file: File, options: ReadOptions) -> bool:
    if problem.family != "table":
        return False
    header = [*(objective.name for objective in problem.objectives), *cast("Table", problem).extras.names]
    return graph_format(file, options) != "table" or names_edges(header, options)


def check_unchanged(problem: Problem, family: str | None, options: ReadOptions) -> None:
    """A finished problem cannot be read differently, and ignoring the wish would mislead."""
    same_objectives = options.objectives in (None, problem.objectives)
    if (
        family not in (None, problem.family)
        or not same_objectives
        or options.source
        or options.target
        or options.capacity
        or options.from_column
        or options.to_column
    ):
        names = ",".join(map(str, problem.objectives))
        raise InputError(
            f"This is already a {problem.family} problem with the objectives {names}. "
            "Leave out the options for reading it, or start from the original data."
        )
