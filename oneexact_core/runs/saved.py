"""Instances and runs as versioned JSON. docs/saved-files.md describes both formats."""

import json
import math
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import asdict, replace
from itertools import islice
from typing import Any

from oneexact_core.families.blackbox import Blackbox
from oneexact_core.formats.fields import check_positions, list_of, typed
from oneexact_core.formats.json_text import parse_json
from oneexact_core.formats.questions import parse_size, parse_within
from oneexact_core.formats.source import File, ReadOptions
from oneexact_core.formats.text import decode
from oneexact_core.runs.library import get_family
from oneexact_core.runs.results import Method, Result
from oneexact_core.runs.saved_events import EventReader, EventWriter
from oneexact_core.runs.saved_script import read_script, script_fields
from oneexact_core.runs.upgrading import upgraded
from oneexact_core.space.exact import exact_text, to_eps, to_fraction, to_reached_eps
from oneexact_core.space.footing import Footing
from oneexact_core.space.objectives import Objective, parse_objectives
from oneexact_core.space.problem import Problem
from oneexact_core.space.tolerance import Tolerance
from oneexact_core.support import clock, limits
from oneexact_core.support.errors import InputError

VERSION = 2
_INSTANCE, _RUN = "oneexact-instance", "oneexact-run"
_MARKER = re.compile(rb'"format"\s*:\s*"oneexact-')
_ITEM = re.compile(r"[^\s,:]")
_LARGEST_FACTOR = 1000


def opens_with_brace(file: File) -> bool:
    return file.content[:4000].lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n")[:1] == b"{"


def is_saved(file: File) -> bool:
    # Without its zero bytes, UTF-16 reads as ASCII.
    return opens_with_brace(file) and bool(_MARKER.search(file.content.replace(b"\0", b"")))


def dump(item: Problem | Result) -> str:
    """One field to a line, and one solution or event to a line, so that files compare well."""
    if isinstance(item, Problem):
        return _document(_INSTANCE, _instance_fields(item))
    writer = EventWriter()
    events = [writer.event(event) for event in item.events]
    method = dict(vars(item.method))
    script = method.pop("script")
    fields = {"eps": exact_text(item.eps), "method": method, "seconds": item.seconds}
    fields |= {
        "within": ",".join(map(str, item.within)),
        "size": item.size_limit,
        "rests_on": _footing_fields(item.rests_on),
        "proven": item.proven
        and [exact_text(size) for size in (item.proven.eps, *(own.size for own in item.proven.named))],
    }
    fields |= {"stopped": item.stopped, "instance": _instance_fields(item.problem)}
    fields |= {"solutions": writer.solutions(), "events": events}
    return _document(_RUN, fields | {"script": script and script_fields(script)})


def _document(kind: str, fields: Mapping[str, Any]) -> str:
    def text(name: str, value: Any) -> str:
        if name in ("solutions", "events"):
            return "[\n" + ",\n".join(map(json.dumps, value)) + "\n]"
        return json.dumps(value)

    entries = {"format": kind, "version": VERSION, **fields}
    return "{\n" + ",\n".join(f'"{name}": {text(name, value)}' for name, value in entries.items()) + "\n}\n"


def _instance_fields(problem: Problem) -> dict[str, Any]:
    return {
        "family": problem.family,
        "name": problem.name,
        "objectives": [asdict(objective) for objective in problem.objectives],
        "eps": problem.suggested_eps and exact_text(problem.suggested_eps),
        "notes": list(problem.notes),
        "conditions": list(problem.conditions),
        "bounds": [[position, exact_text(bound)] for position, bound in problem.bounds.items()],
        "data": problem.to_json(),
    }


def _footing_fields(footing: Footing) -> dict[str, Any]:
    floors = [[name, exact_text(floor)] for name, floor in footing.floors]
    return asdict(footing) | {"tolerance": exact_text(footing.tolerance), "floors": floors}


def read_saved(file: File) -> Problem | Result:
    text, _ = decode(file, ReadOptions())
    document = parse_json(text, file.name)

    @contextmanager
    def reading(field: str, entry: int | None = None) -> Iterator[None]:
        clock.checkpoint()
        try:
            yield
        except (LookupError, TypeError, ValueError, AttributeError, ArithmeticError) as error:
            line = _line_of(text, field, entry)
            cause = f"it lacks {error}." if isinstance(error, KeyError) else str(error)
            raise InputError(f"{file.name} is damaged in {field!r}, near line {line}: {cause}") from error

    with reading("format"):
        kind, version = document["format"], typed(int, document["version"])
        if kind not in (_INSTANCE, _RUN) or version < 1:
            raise ValueError("this is no format that oneexact writes.")
    if version > VERSION:
        line = _line_of(text, "version")
        raise InputError(
            f"{file.name}, line {line} has format version {version}. Update oneexact to open it."
        )
    with reading("format"):
        document = upgraded(document) if version < VERSION else document
    if kind == _INSTANCE:
        return _read_instance(document, reading)
    with reading("instance"):
        problem = _read_instance(document["instance"], lambda field: nullcontext())
    with reading("method"):
        method = _read_method(document["method"])
    reader = EventReader(len(problem.objectives), len(method.pseudocode))
    events = []
    with reading("solutions"):
        solutions = typed(list, document["solutions"])
    with reading("events"):
        saved_events = typed(list, document["events"])
        # A run that passes the limit is still given an ending.
        if len(saved_events) > 2 * limits.RUN_STEPS:
            raise ValueError(f"it has more than {2 * limits.RUN_STEPS:,} steps.")
    for position, fields in enumerate(solutions):
        with reading("solutions", position):
            reader.add_solution(fields)
    for position, fields in enumerate(saved_events):
        with reading("events", position):
            events.append(reader.event(fields))
    with reading("script"):
        if (script := document["script"]) is not None:
            method = replace(method, script=read_script(script, len(method.pseudocode), len(events)))
    with reading("stopped"):
        stopped = None if document["stopped"] is None else typed(str, document["stopped"])
    with reading("seconds"):
        if not 0 <= (seconds := float(document["seconds"])) < math.inf:
            raise ValueError("that is no duration.")
    with reading("within"):
        within = parse_within(typed(str, document["within"]), problem.objectives)
    with reading("size"):
        size = None if document["size"] is None else parse_size(typed(int, document["size"]))
    with reading("rests_on"):
        footing = _read_footing(document["rests_on"])
    with reading("eps"):
        eps = (to_reached_eps if within or size else to_eps)(document["eps"])
    with reading("proven"):
        if (proven := document.get("proven")) is not None:
            if stopped is None:
                raise ValueError("only a partial run has it.")
            reached, *sizes = map(to_reached_eps, typed(list, proven))
            ordered = Tolerance.of(problem.objectives, eps, within).named
            named = [replace(own, size=wider) for own, wider in zip(ordered, sizes, strict=True)]
            proven = Tolerance.of(problem.objectives, reached, named)
    return Result(problem, eps, method, tuple(events), seconds, stopped, within, size, footing, proven)


def _read_footing(fields: Mapping[str, Any]) -> Footing:
    if fields["kind"] not in ("exact", "solver", "oracle"):
        raise ValueError("its kind is none of exact, solver and oracle.")
    solver = None if fields["solver"] is None else typed(str, fields["solver"])
    floors = tuple((typed(str, name), to_fraction(floor)) for name, floor in list_of(list, fields["floors"]))
    return Footing(fields["kind"], solver, to_fraction(fields["tolerance"]), floors)


def _line_of(text: str, field: str, entry: int | None = None) -> int:
    """Where a field of the valid JSON object starts, or an entry of that field's list; else line 1."""
    decoder = json.JSONDecoder()

    def items(start: int) -> Iterator[tuple[object, int]]:
        while (match := _ITEM.search(text, start)) and match[0] not in "]}":
            item, start = decoder.raw_decode(text, match.start())
            yield item, match.start()

    members = items(text.find("{") + 1)
    start = {name: at for (name, _), (_, at) in zip(members, members, strict=False)}.get(field, 0)
    if entry is not None:
        _, start = next(islice(items(start + 1), entry, None))
    return text.count("\n", 0, start) + 1


def _read_instance(
    fields: Mapping[str, Any], reading: Callable[[str], AbstractContextManager[None]]
) -> Problem:
    with reading("objectives"):
        objectives = parse_objectives(
            [Objective(typed(str, o["name"]), typed(bool, o["maximize"])) for o in fields["objectives"]]
        )
    with reading("family"):
        family = typed(str, fields["family"])
        from_json = Blackbox.from_json if family == Blackbox.family else get_family(family).from_json
    with reading("data"):
        check_positions(fields["data"])
        problem = from_json(objectives, typed(dict, fields["data"]))
    with reading("name"):
        problem.name = typed(str, fields["name"])
    with reading("notes"):
        problem.notes = tuple(list_of(str, fields["notes"]))
    with reading("conditions"):
        problem.conditions = tuple(list_of(str, fields["conditions"]))
    with reading("bounds"):
        problem.bounds = {
            range(len(objectives)).index(i): to_fraction(b) for i, b in list_of(list, fields["bounds"])
        }
    with reading("eps"):
        problem.suggested_eps = None if fields["eps"] is None else to_eps(fields["eps"])
    return problem


def _read_method(fields: Mapping[str, Any]) -> Method:
    if fields["trust"] not in ("built-in", "custom", "faulty"):
        raise ValueError("its trust is none of built-in, custom and faulty.")
    factor = fields["size_factor"]
    if factor is not None and not 1 <= typed(int, factor) <= _LARGEST_FACTOR:
        raise ValueError("no algorithm has this size factor.")
    return Method(
        typed(str, fields["name"]),
        typed(str, fields["title"]),
        tuple(list_of(str, fields["pseudocode"])),
        factor,
        typed(bool, fields["one_exact"]),
        tuple(list_of(str, fields["oracles"])),
        fields["trust"],
    )
