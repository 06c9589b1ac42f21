"""What the sidebar needs to know before a run."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction

from explorer.work.recipes import (
    Edited,
    Files,
    Recipe,
    Uploaded,
    opened,
    problem_of,
)
from oneexact_core.families.model import model_columns
from oneexact_core.families.path import PathProblem
from oneexact_core.families.table import Table
from oneexact_core.formats import names
from oneexact_core.formats.graph_files import looks_like_graph, read_edges
from oneexact_core.formats.graphs import graph_columns
from oneexact_core.formats.sheet import Sheet, read_sheet
from oneexact_core.formats.source import ReadOptions
from oneexact_core.oracles.access import Access
from oneexact_core.runs.answering import choices_for
from oneexact_core.runs.catalogue import algorithms_for, why_not
from oneexact_core.runs.loading import guess_family
from oneexact_core.runs.results import Result, problem_in
from oneexact_core.runs.saved import is_saved
from oneexact_core.space.exact import exact_text
from oneexact_core.space.objectives import Objective, parse_objectives
from oneexact_core.support.errors import InputError

EDITABLE_POINTS = 2_000
_PREVIEW_ROWS = 8
GRAPH_FAMILIES = ("path", "tree", "matching")


@dataclass(frozen=True)
class Offer:
    """An algorithm, and for each oracle with which it does not apply, the reason."""

    title: str
    summary: str
    obstacles: dict[str, str]


@dataclass(frozen=True)
class Outline:
    objectives: tuple[Objective, ...]
    eps: Fraction | None
    oracles: dict[str, str]
    algorithms: dict[str, Offer]
    is_saved_run: bool
    points: Edited | None
    is_table: bool
    continuous: bool
    ends: tuple[str, str] | None


def outline(recipe: Recipe) -> Outline:
    item = opened(recipe)
    problem = problem_in(item)
    choices = choices_for(problem)
    accesses = {name: Access(problem, choice.build(problem, 0)) for name, choice in choices.items()}
    offers = {
        name: Offer(
            a.title, a.summary, {o: why for o, access in accesses.items() if (why := why_not(a, access))}
        )
        for name, a in algorithms_for(problem).items()
    }
    oracles, points = {name: choice.title for name, choice in choices.items()}, None
    if isinstance(problem, Table):
        oracles["own"] = "The constrained optimum"
        if len(problem) <= EDITABLE_POINTS:
            rows = (
                (problem.label(i), *map(exact_text, problem.solution(i).values)) for i in range(len(problem))
            )
            points = Edited(problem.objectives, tuple(rows))
    eps = item.eps if isinstance(item, Result) else problem.suggested_eps
    ends = None
    if isinstance(problem, PathProblem):
        ends = problem.graph.nodes[problem.source], problem.graph.nodes[problem.target]
    kinds = isinstance(problem, Table), bool(problem.tolerance)
    return Outline(problem.objectives, eps, oracles, offers, isinstance(item, Result), points, *kinds, ends)


@dataclass(frozen=True)
class Survey:
    """How uploaded files read before anything is chosen. `family` is None for a saved file."""

    family: str | None
    columns: list[str] = field(default_factory=list)
    suggested: tuple[Objective, ...] = ()
    notes: tuple[str, ...] = ()
    header: tuple[str, ...] = ()
    preview: list[list[str]] = field(default_factory=list)
    ends: tuple[str, str] = ("", "")


def survey(files: Files, family: str | None, options: ReadOptions) -> Survey:
    sources = files.files
    if len(sources) == 1 and is_saved(sources[0]):
        return Survey(None)
    family = family or _likely_family(files, options)
    if family == "model":
        objectives = parse_objectives(model_columns(sources, options))
        return Survey(family, [objective.name for objective in objectives], objectives)
    if family in GRAPH_FAMILIES:
        edges = read_edges(sources, options)
        columns = likely = graph_columns(edges)
        with suppress(InputError):
            likely = [objective.name for objective in edges.objectives(options)]
        tails, heads = edges.sheet.select([], edges.ends).texts
        found = _from_sheet(family, edges.sheet, columns, likely, [*edges.ends, *edges.returns.values()])
        found = replace(found, notes=(*found.notes, *edges.notes))
        return (
            replace(found, ends=(tails[0], max(heads[-1], tails[-1], key=lambda n: (len(n), n))))
            if tails
            else found
        )
    sheet = read_sheet(sources[0], options, ("weight",) if family == "knapsack" else ())
    if family == "scheduling":
        return _from_sheet(family, sheet, ["cost", "makespan"], ["cost", "makespan"], sheet.names)
    weight = sheet.find("weight", "weights") if family == "knapsack" else None
    columns = likely = [name for name in sheet.numeric_names() if name != weight]
    with suppress(InputError):
        likely = [objective.name for objective in sheet.objectives(options, [weight])]
    return _from_sheet(family, sheet, columns, likely, [weight])


def resolved(
    files: Files, family: str | None, options: ReadOptions, named: bool
) -> tuple[ReadOptions, tuple[Objective, ...]]:
    """The options with each objective under its column's own name, and those objectives.

    If the question has `named` some, they must be known, and are those that `solve` would take.
    """
    found = survey(files, family, options) if options.objectives or named else None
    if found is None:
        return options, ()
    if found.family is None:
        return options, problem_of(Uploaded(files, None, ReadOptions())).objectives
    if not options.objectives:
        objectives = list(problem_of(Uploaded(files, found.family, options)).objectives)
        return replace(options, objectives=tuple(objectives)), tuple(objectives)
    objectives = []
    for objective in options.objectives:
        name = names.find(found.columns, objective.name)
        if name is None:
            raise InputError(
                f"There is no objective {objective.name!r}. Choose from: {', '.join(found.columns)}."
            )
        objectives.append(replace(objective, name=name))
    return replace(options, objectives=tuple(objectives)), tuple(objectives)


def _likely_family(files: Files, options: ReadOptions) -> str:
    family = guess_family(files.files, options)
    if family != "table":
        return family
    if looks_like_graph(files.files, options):
        return "path"
    with suppress(InputError):
        sheet = read_sheet(files.files[0], options)
        if sheet.find("job", "task") and sheet.find("machine"):
            return "scheduling"
    return family


def _from_sheet(
    family: str, sheet: Sheet, columns: list[str], likely: list[str], used: Sequence[str | None]
) -> Survey:
    suggested = tuple(Objective(name, family == "knapsack") for name in likely[:2])
    # The sidebar offers every numeric column, so only those that it cannot offer need a word.
    notes = (*sheet.notes, *sheet.left_out([*columns, *used]))
    return Survey(family, columns, suggested, notes, tuple(sheet.names), sheet.preview(_PREVIEW_ROWS))
