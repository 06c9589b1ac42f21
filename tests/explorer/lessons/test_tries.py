"""What a "Try" line promises happens wherever the other controls stand, and on the static pages too."""

from itertools import product

import pytest

from explorer.lessons import LESSONS
from explorer.lessons.showing import LessonFigure
from explorer.site.precomputing import thinned_stops

# The values that a line names, and words that the figure must then show.
TRIES = [
    ("stripes", "m", {"zeros": "6"}, "so M = 27"),
    ("stripes", "theorem-1", {"tall": "2"}, "the proof breaks"),
    ("one-query", "query", {"delta": "0.2", "S": "22"}, "so it is right too"),
    ("one-query", "lemma-1", {"delta": "0.5", "eps": "0.5"}, "the lemma breaks"),
    ("grid", "theorem-4", {"S": "20", "delta": "0.1"}, "so answer NO"),
    ("grid", "four-and-three", {"factor": "3"}, "here: 3 ≤ 3 ✓"),
    ("adaptive", "four-factors", {"delta": "0.12"}, "factor 2 is lost"),
    ("adaptive", "four-factors", {"delta": "0.25"}, "not even one-exact"),
    ("factor-two", "theorem-5", {"digits": "1", "delta": "0.1"}, "breaks the disguise"),
    ("factor-two", "algorithms", {"digits": "1", "eps": "0.1"}, "different"),
    ("hardness", "theorem-6", {"numbers": "2, 3, 4"}, "nothing escapes"),
    ("hardness", "schedules", {"eps": "0.1", "numbers": "2, 3, 4", "repair": "off"}, "proof fails"),
    ("three-objectives", "theorem-9", {"digits": "1", "delta": "0.1"}, "breaks the disguise"),
    ("three-objectives", "two-escape", {"delta": "0.3"}, "the argument breaks"),
    ("reductions", "search-back", {"B": "5"}, "NO is right"),
    ("path-oracle", "rounding", {"S": "70"}, "rightly refused"),
    ("scheduling-oracle", "rounding", {"S": "70"}, "rightly refused"),
]


@pytest.mark.parametrize(("slug", "view", "values", "words"), TRIES)
def test_a_try_line_keeps_its_promise(slug, view, values, words):
    lesson = LESSONS[slug]
    part = lesson.part(view)
    assert all(value in lesson.text(part).to_try for value in values.values())
    others = {c.name: c.options for c in part.controls if c.name not in values}
    if part.kind != "proof":
        others = {name: (options[0], options[-1]) for name, options in others.items()}
    for setting in product(*others.values()):
        found = lesson.exhibit({"view": view} | values | dict(zip(others, setting, strict=True)))
        assert words in str([found.facts, [(s.say, s.formulas) for s in found.scene.steps]]), setting
    fewest = thinned_stops(LessonFigure(slug, {"view": view}).scene({}).sliders, 1)
    assert all(values[name] in stops for name, stops in fewest.items() if name in values)
