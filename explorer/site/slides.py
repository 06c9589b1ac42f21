"""The course as a row of slides, each a part of a lesson. The player draws them, and a clicker walks them."""

import re
from collections.abc import Mapping

from explorer.lessons import LESSONS
from explorer.lessons.lesson import Lesson, Part
from explorer.lessons.prose import terms_in


def places() -> list[str]:
    return [f"{slug}/{part.key}" for slug, lesson in LESSONS.items() for part in lesson.parts]


def numbered(lesson: Lesson) -> str:
    return f"{list(LESSONS).index(lesson.slug) + 1}. {lesson.title}"


def slide_of(lesson: Lesson, part: Part, values: Mapping[str, str]) -> dict[str, object]:
    """The player's option `slide`. A page may add `actions`, a `note` and an `error`."""
    text, place, row = lesson.text(part), f"{lesson.slug}/{part.key}", [None, *places(), None]
    controls = [control for control in part.controls if control not in part.sliders]
    source = re.sub(r" (?=\d)", "\N{NO-BREAK SPACE}", lesson.source)
    return {
        "place": place,
        "previous": row[row.index(place) - 1],
        "next": row[row.index(place) + 1],
        "lesson": f"{numbered(lesson)} · {source}",
        "counter": f"{lesson.parts.index(part) + 1} of {len(lesson.parts)}",
        "title": text.title,
        "html": text.html,
        "toTry": f"{text.to_try} {text.in_app}".strip(),
        "terms": terms_in(lesson.words(part)),
        "controls": [vars(control) | {"value": values[control.name]} for control in controls],
        "actions": [],
    }
