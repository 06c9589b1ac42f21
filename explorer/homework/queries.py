"""The exercises on single queries: list the right answers, and find the wrong one."""

import re
from collections.abc import Sequence
from fractions import Fraction

from explorer.homework.exercise import (
    DUAL_RESTRICT,
    Dice,
    Exercise,
    Part,
    fault_of,
    is_clear,
    name_of,
    named,
    names_of,
    points_panel,
    staircase,
)
from explorer.marks.shapes import Mark, Scene, Step
from explorer.scenes.regions import query_flag, query_marks
from explorer.scenes.timeline import Drawing
from oneexact_core.families.table import Table
from oneexact_core.oracles.policies import legal_answers
from oneexact_core.space.exact import exact_text, short
from oneexact_core.space.legality import refutation
from oneexact_core.space.objectives import Solution
from oneexact_core.space.subproblems import Call, Query, Subproblem
from oneexact_core.support.errors import InputError

_RESTRICT = (
    "Restrict(S) may return any point with f₂ ≤ S whose f₁ is at most 1+δ times the least f₁ of those "
    "points. It says NO exactly if there is none."
)
_CALLS = 6


def _right_answers(table: Table, query: Query) -> list[Solution | None]:
    legal, may_refuse = legal_answers(table, query)
    return [*map(table.solution, legal), *[None] * may_refuse]


def _queries(dice: Dice, table: Table, subproblem: Subproblem, delta: Fraction) -> list[Query]:
    """With budgets just below each point, and one below all, in any order."""
    heights = sorted(table.solution(index).f2 for index in range(len(table)))
    budgets = [height / (1 + delta * Fraction(dice.whole(2, 8), 10)) for height in heights]
    whole = {Fraction(round(budget)) for budget in (*budgets, heights[0] / (1 + delta * Fraction(3, 2)))}
    clear = [budget for budget in sorted(whole) if is_clear(table, (budget, budget * (1 + delta)))]
    return [Query(subproblem, (budget,), delta) for budget in dice.shuffled(clear)]


def _written(query: Query) -> str:
    return f"{query.subproblem.value.removesuffix('¹')}({short(query.budgets[0])})"


def _explained(table: Table, query: Query) -> str:
    (budget,), stretch = query.budgets, 1 + query.delta
    best = refutation(table.objectives, query, None, map(table.solution, range(len(table))))
    if best is None:
        return (
            f"No point has f₂ ≤ {short(budget)}. So NO is right, and so is any point with "
            f"f₂ ≤ {short(stretch * budget)}."
        )
    dual = query.subproblem is Subproblem.DUAL_RESTRICT
    f1, f2 = (best.f1, stretch * budget) if dual else (stretch * best.f1, budget)
    return (
        f"Of the points with f₂ ≤ {short(budget)}, {name_of(table, best)} has the least f₁, "
        f"{short(best.f1)}. So an answer needs f₁ ≤ {short(f1)} and f₂ ≤ {short(f2)}."
    )


def _scene(table: Table, calls: Sequence[Call], words: Sequence[str]) -> Scene:
    """One step for each query, with its right answers."""
    (panel, frame), drawing = points_panel(table), Drawing()
    for step, call in enumerate(calls):
        shown = {"legal": _right_answers(table, call.query), "answer": [call.answer]}
        rings = [
            Mark("points", style, [frame.place(x.values) for x in xs if x]) for style, xs in shown.items()
        ]
        drawing.put("query", step, *query_marks(frame, call.query), query_flag(frame, call.query), *rings)
    panel.marks += drawing.marks()
    steps = [Step(f"{say} {_explained(table, call.query)}") for say, call in zip(words, calls, strict=True)]
    return Scene([panel], steps, legend={"seen": "point"})


def _listing_part(name: str, table: Table, query: Query) -> Part:
    right = _right_answers(table, query)

    def objection(text: str) -> str:
        given = named(table, text)
        for answer in given:
            if fault := fault_of(table, query, answer):
                return f"{name_of(table, answer)} is not right. It would mean that the oracle {fault.message}"
        return "" if set(given) == set(right) else "These are right, but they are not all."

    question = f"List every right answer to {_written(query)}."
    return Part(name, question, "a, f, NO", objection, names_of(table, right), _explained(table, query))


def right_answers(dice: Dice) -> Exercise:
    """A DualRestrict query with many right answers, one where NO and a point both are, and a Restrict."""
    delta = dice.delta()
    chosen: list[Query] = []
    while len(chosen) < 3:
        table = staircase(dice, 10, delta)
        dual, plain = (
            {query: _right_answers(table, query) for query in _queries(dice, table, subproblem, delta)}
            for subproblem in (Subproblem.DUAL_RESTRICT, Subproblem.RESTRICT_1)
        )
        chosen = [query for query, right in dual.items() if len(right) > 2 and None not in right][:1]
        chosen += [query for query, right in dual.items() if len(right) > 1 and None in right][:1]
        chosen += [query for query, right in plain.items() if len(right) > 1][:1]
    parts = [_listing_part(f"2{letter}", table, query) for letter, query in zip("abc", chosen, strict=True)]
    text = [f"An oracle often has a choice. Take 1+δ = {exact_text(1 + delta)}.", DUAL_RESTRICT, _RESTRICT]
    calls, words = [Call(query, None) for query in chosen], [f"{_written(query)}." for query in chosen]
    return Exercise("List the right answers", text, table, parts, lambda _: _scene(table, calls, words))


def _spoiled(dice: Dice, table: Table, query: Query, rule: str) -> list[Call]:
    """The call with a near miss that breaks this rule, if there is one."""
    (budget,) = query.budgets
    points = [table.solution(index) for index in range(len(table))]
    near: list[Solution | None] = [x for x in points if budget / 2 < x.f2 < budget * (1 + query.delta) ** 2]
    near += [None] * (sum(x.f2 <= budget for x in points) == 1)
    wrong = [x for x in near if (fault := fault_of(table, query, x)) and fault.rule == rule]
    return [Call(query, dice.one_of(wrong))] if wrong else []


def wrong_answer(dice: Dice) -> Exercise:
    delta, rule = dice.delta(), dice.one_of(["budget", "optimum", "wrong NO"])
    calls: list[Call] = []
    while len(calls) < _CALLS:
        table = staircase(dice, 10, delta)
        first, *others = _queries(dice, table, Subproblem.DUAL_RESTRICT, delta)[:_CALLS]
        calls = _spoiled(dice, table, first, rule)
        calls += [Call(query, dice.one_of(_right_answers(table, query))) for query in others]
    bad = calls[0]
    calls = dice.shuffled(calls)
    number, fault = calls.index(bad) + 1, fault_of(table, bad.query, bad.answer)
    assert fault and fault.witness

    def against_number(text: str) -> str:
        if not (match := re.fullmatch(rf"(?:query|line|no\.?|#)?\s*([1-{_CALLS}])\.?", text.lower())):
            raise InputError(f"Give one number from 1 to {_CALLS}.")
        call = calls[int(match[1]) - 1]
        if fault_of(table, call.query, call.answer):
            return ""
        return f"Answer {match[1]} is right. {_explained(table, call.query)}"

    def against_witness(text: str) -> str:
        x, *more = named(table, text, with_no=False)
        if more or x is None:
            raise InputError("Name one point.")
        overshoots = x == bad.answer and fault.rule == "budget"
        if overshoots or refutation(table.objectives, bad.query, bad.answer, [x]):
            return ""
        return f"{name_of(table, x)} does not contradict any of the answers."

    parts = [
        Part("3a", "Which answer is wrong?", "4", against_number, str(number), f"It {fault.message}"),
        Part(
            "3b",
            "Name a point that shows it: one that the oracle overlooked, or the answer itself if it lies too "
            "high.",
            "f",
            against_witness,
            name_of(table, Solution(fault.witness)),
            _explained(table, bad.query),
        ),
    ]
    log = [f"{_written(call.query)} gave {name_of(table, call.answer)}" for call in calls]
    text = [f"An oracle with 1+δ = {exact_text(1 + delta)} gave these answers. One is wrong.", DUAL_RESTRICT]
    words = [f"{line}, which is {'wrong' if n == number else 'right'}." for n, line in enumerate(log, 1)]
    return Exercise("Find the wrong answer", text, table, parts, lambda _: _scene(table, calls, words), log)
