"""A result and a verdict as JSON."""

from collections.abc import Sequence
from dataclasses import asdict, fields
from typing import Any

from oneexact_core.checking.referee import Violation
from oneexact_core.checking.verdict import Verdict
from oneexact_core.formats.writing import exact_json
from oneexact_core.runs.results import Result
from oneexact_core.space.footing import Footing
from oneexact_core.space.objectives import Solution


def result_json(result: Result, stand_ins: Sequence[tuple[Solution, Solution | None]] = ()) -> str:
    """`stand_ins` are solutions that were asked about, each with the chosen point that covers it."""
    problem, uses_eps = result.problem, result.tolerance.takes_eps or not result.within

    def point(solution: Solution, label: str) -> dict[str, Any]:
        parts = (
            {"rows": solution.rows} if solution.variables is None else {"variables": dict(solution.variables)}
        )
        return {"values": solution.values, "solution": parts, "label": label}

    asked = [{"values": x.values, "point": by and result.points.index(by)} for x, by in stand_ins]
    return exact_json(
        {
            "complete": result.complete,
            "stopped": result.stopped,
            "algorithm": result.algorithm,
            "eps": result.eps if uses_eps else None,
            "objectives": [str(objective) for objective in problem.objectives],
            "within": ",".join(map(str, result.within)) or None,
            "where": problem.conditions,
            "guarantee": result.guarantee,
            "rests_on": footing_fields(result.rests_on) if result.guarantee or result.proven else None,
            "proven_eps": result.proven_eps,
            "partial_guarantee": result.partial_guarantee,
            "lower_bound": result.lower_bound,
            "least_eps": result.least_eps,
            "queries": result.queries,
            "oracle_calls": result.oracle_calls,
            "seconds": round(result.seconds, 6),
            "notes": problem.notes,
            "points": list(map(point, result.points, result.labels)),
        }
        | ({"stand_ins": asked} if asked else {})
    )


def verdict_json(verdict: Verdict, violations: Sequence[Violation]) -> str:
    plain = {
        field.name: getattr(verdict, field.name) for field in fields(verdict) if field.name != "tolerance"
    }
    rests_on = verdict.rests_on and footing_fields(verdict.rests_on)
    return exact_json(plain | {"rests_on": rests_on, "violations": list(map(asdict, violations))})


def footing_fields(footing: Footing) -> dict[str, Any]:
    return asdict(footing) | {"floors": dict(footing.floors)}
