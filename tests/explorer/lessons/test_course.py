"""Every part of every lesson, through all the values of its controls."""

import operator
import random
import re
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise, product

import pytest

from explorer.lessons import LESSONS
from explorer.lessons.proofs import cells, dual_restrict, grid_sizes, searches
from explorer.player.payload import to_json
from explorer.work.recipes import problem_of
from oneexact_core.oracles.policies import grudging

SIGNS = {"<": operator.lt, "≤": operator.le, "=": operator.eq, "≥": operator.ge, ">": operator.gt}
ONE_SENTENCE = re.compile(r"(?!.*[.?!] ).{,170}[.?](\u00a0∎)?")
# Styles that are drawn together: a query, a ruler or a network, and a schedule.
ONE_THING = {"band": "query", "asked": "solution", "terminal": "solution", "tone1": "tone0"}


def parts(*kinds):
    return [
        pytest.param(lesson, part, id=f"{slug}-{part.key}")
        for slug, lesson in LESSONS.items()
        for part in lesson.parts
        if part.kind in kinds
    ]


def every_setting(part):
    for values in product(*(control.options for control in part.controls)):
        yield {"view": part.key} | {c.name: value for c, value in zip(part.controls, values, strict=True)}


def failures(found):
    """Checks each inequality anew, and that the caption shows the same verdict."""
    shown = [formula for step in found.scene.steps for formula in step.formulas]
    failed = []
    for claim, (text, holds) in zip(found.claims, shown, strict=True):
        assert all(isinstance(value, int | Fraction) for value in claim.values), text
        signs = [word for word in claim.formula.split() if word in SIGNS]
        links = [SIGNS[sign](*pair) for sign, pair in zip(signs, pairwise(claim.values), strict=True)]
        assert links and holds == all(links) == text.endswith("✓")
        failed += [text] * (not holds)
    return failed


def picture(scene, step):
    """Each thing that a step shows."""
    return {
        (number, mark.shape, mark.style, str(mark.at), str(mark.texts) * (mark.shape == "text"))
        for number, panel in enumerate(scene.panels)
        for mark in panel.marks
        if mark.at and mark.start <= step < (mark.stop or len(scene.steps))
    }


def crowded_steps(scene):
    """Those with a second sentence or a long one, and those that change nothing or too much.

    One change is a thing and what follows from it, as a point and its reach. Labels do not count.
    """
    pictures = [picture(scene, number) for number in range(len(scene.steps))]
    faults = [step.say for step in scene.steps if not ONE_SENTENCE.fullmatch(step.say)]
    for step, (before, now) in zip(scene.steps[1:], pairwise(pictures), strict=True):
        new = {ONE_THING.get(style, style) for _, shape, style, _, _ in now - before if shape != "text"}
        faults += [f"{sorted(new)}: {step.say}"] * (now == before or len(new) > 2)
    return faults


@pytest.mark.parametrize(("lesson", "part"), parts("proof"))
def test_a_proof_holds_step_by_step_at_every_setting_and_fails_only_where_it_is_broken(lesson, part):
    broken, claims = [], 0
    for values in every_setting(part):
        found = lesson.exhibit(values)
        assert not crowded_steps(found.scene), values
        failed, claims = failures(found), claims + len(found.claims)
        assert found.broken or not failed, (values, failed)
        broken += [bool(failed)] * found.broken
    assert claims and all(broken), "a broken hypothesis must show in an inequality"


@pytest.mark.parametrize(("lesson", "part"), parts("proof"))
def test_a_proof_holds_wherever_its_points_are_dragged(lesson, part):
    draw, settings = random.Random(part.key), list(every_setting(part))
    scene = lesson.exhibit({"view": part.key}).scene
    panel = scene.panels[0]
    to_json(scene)
    if not panel.movable:
        return
    count = len(next(mark for mark in panel.marks if mark.style == "cloud").at)
    for _ in range(25):
        # Few different values make ties, and some lie outside the axes.
        pools = [
            [draw.randint(-5, int(axis.high) + 9) for _ in range(draw.choice((1, 3, 30)))]
            for axis in panel.axes
        ]
        moved = draw.sample(range(count), draw.choice((1, count)))
        values = draw.choice(settings) | {
            f"point {i}": " ".join(str(draw.choice(p)) for p in pools) for i in moved
        }
        found = lesson.exhibit(values)
        assert found.broken or not failures(found), values


@pytest.mark.parametrize(
    ("module", "oracle", "slug", "view"),
    [
        (dual_restrict, "stretching", "grid", "theorem-3"),
        (cells, "stretching", "grid", "cells"),
        (grid_sizes, "grudging", "grid", "four-and-three"),
        (grid_sizes, "grudging", "grid", "two"),
        (searches, "grudging", "reductions", "search"),
        (searches, "grudging", "reductions", "search-back"),
    ],
)
def test_an_oracle_that_overlooks_solutions_fails_a_proof(monkeypatch, module, oracle, slug, view):
    def cheating(table, query):
        return grudging(table, replace(query, budgets=tuple(budget * 3 / 4 for budget in query.budgets)))

    monkeypatch.setattr(module, oracle, cheating)
    assert failures(LESSONS[slug].exhibit({"view": view}))


def test_a_second_sentence_and_a_step_that_changes_nothing_are_noticed():
    scene = LESSONS["price"].exhibit({}).scene
    scene.steps[0].say += " And more."
    scene.steps.append(scene.steps[-1])
    assert len(crowded_steps(scene)) == 2


@pytest.mark.parametrize(("lesson", "part"), parts("question"))
def test_each_wrong_answer_meets_a_true_counterexample_that_is_drawn(lesson, part):
    found = lesson.exhibit({"view": part.key})
    (ask, *wrong, right), marks = found.scene.steps, found.scene.panels[0].marks
    assert not failures(found) and "” is right. " in right.say and len(wrong) >= 2
    assert sorted(number for _, number in ask.choices) == list(range(1, len(wrong) + 2))
    for number, step in enumerate(wrong, 1):
        assert "” is wrong. " in step.say and step.formulas and any(mark.start == number for mark in marks)
    to_json(found.scene)


@pytest.mark.parametrize(("lesson", "part"), parts("figure", "game"))
def test_a_figure_takes_every_value_of_each_control(lesson, part):
    """Runs are dear, so controls move one at a time, and then all to each end."""
    settings = [{control.name: value} for control in part.controls for value in control.options]
    settings += [{control.name: control.options[end] for control in part.controls} for end in (0, -1)]
    for values in settings:
        found = lesson.exhibit(values | {"view": part.key})
        assert all(value for _, value in found.facts) and found.scene.steps[-1].say.endswith("."), values
    to_json(found.scene)
    assert problem_of(found.setup.recipe).objectives
