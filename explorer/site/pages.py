"""The course as files that need no server. Each lesson has a page, and a script that holds its scenes.

A page that is opened from a folder may load classic scripts, but can fetch nothing.
"""

import json
from collections.abc import Iterator, Mapping, Sequence
from html import escape
from importlib import resources
from itertools import product
from typing import Any

from explorer.lessons import LESSONS
from explorer.lessons.lesson import Lesson, Part
from explorer.lessons.prose import STYLE as PROSE_STYLE
from explorer.lessons.prose import glossary
from explorer.lessons.showing import LessonFigure
from explorer.marks.shapes import Scene, Step
from explorer.player.page import player_script, player_style, plotly_folder
from explorer.player.stored import stored_scene
from explorer.site import door
from explorer.site.precomputing import Room, precomputed
from explorer.site.slides import numbered, slide_of

_POLICY = (
    "default-src 'none'; script-src 'self' file: 'unsafe-eval'; style-src 'self' file: 'unsafe-inline'; "
    "img-src data: blob:"
)
_DOOR = "index"
_GAME = "This game needs the app, which keeps the hidden instance from you. Start it with: oneexact explore"
_NEEDS_THE_APP = (
    "These pages hold figures that were computed beforehand. Clicking or moving points, typing your own "
    "numbers, the games, marked homework and your own data need the app: install oneexact, and run "
    "<code>oneexact explore</code>."
)


def _static(name: str) -> str:
    return (resources.files(__package__) / "static" / name).read_text(encoding="utf-8")


def _choices(part: Part) -> Iterator[dict[str, str]]:
    """Each way to set the controls that are no sliders."""
    controls = [control for control in part.controls if control not in part.sliders]
    for values in product(*(dict.fromkeys((control.default, *control.options)) for control in controls)):
        yield {control.name: value for control, value in zip(controls, values, strict=True)}


def _note(part: Part, variants: Sequence[Mapping[str, Any]]) -> str:
    extras = {
        "click a point": part.clickable,
        "move points": any(variant["hasPoints"] for variant in variants),
        "type your own values": any(control.kind == "text" for control in part.controls),
        "slide in finer steps": any(variant["thinned"] for variant in variants),
    }
    wanted = [words for words, applies in extras.items() if applies]
    listed = " or ".join(filter(None, (", ".join(wanted[:-1]), *wanted[-1:])))
    return listed and f"To {listed}, you need the app."


def _part(lesson: Lesson, part: Part, variants: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
    slide: dict[str, Any] = slide_of(lesson, part, lesson.settled({"view": part.key}))
    if part.kind == "game":
        message = {"choices": {}, "stops": {}, "options": {"stored": stored_scene(Scene([], [Step(_GAME)]))}}
        return {"slide": slide | {"controls": [], "toTry": ""}, "variants": [message]}
    for control in slide["controls"]:
        if control["kind"] == "text":
            control |= {
                "kind": "list",
                "options": list(dict.fromkeys((control["value"], *control["options"]))),
            }
    return {
        "slide": slide | {"toTry": lesson.text(part).to_try, "note": _note(part, variants)},
        "variants": variants,
    }


def _scenes(lessons: Sequence[Lesson], room: Room) -> dict[str, dict[str, Any]]:
    """By lesson, and then by part."""
    wanted = [
        (lesson.slug, part.key, choices)
        for lesson in lessons
        for part in lesson.parts
        for choices in (_choices(part) if part.kind != "game" else ())
    ]
    figures = [LessonFigure(slug, {"view": key, **choices}) for slug, key, choices in wanted]
    opening, *stored = precomputed(
        [(door.DoorFigure(), {}), *((f, f.exhibit({}).options or {}) for f in figures)], room
    )
    variants: dict[tuple[str, str], list[Mapping[str, Any]]] = {}
    for (slug, key, choices), each in zip(wanted, stored, strict=True):
        variants.setdefault((slug, key), []).append(each | {"choices": choices})
    return {_DOOR: {"door": {"variants": [opening | {"choices": {}}]}}} | {
        lesson.slug: {p.key: _part(lesson, p, variants.get((lesson.slug, p.key), [])) for p in lesson.parts}
        for lesson in lessons
    }


def _page(slug: str, title: str, body: str) -> str:
    return f"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{escape(title)}</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="assets/course.css">
<script defer src="assets/plotly.min.js"></script>
<script defer src="assets/course.js"></script>
</head>
<body class="site" data-lesson="{slug}">
{body}
<footer>{_NEEDS_THE_APP}</footer>
</body>
</html>
"""


def _player() -> str:
    return '<div id="player" class="ox-host"><noscript>The figures need JavaScript.</noscript></div>'


def _index(lessons: Sequence[Lesson]) -> str:
    def entry(lesson: Lesson) -> str:
        parts = " · ".join(
            f'<a href="{lesson.slug}.html#view={part.key}">{escape(lesson.text(part).title)}</a>'
            for part in lesson.parts
        )
        title = f'<a href="{lesson.slug}.html">{escape(numbered(lesson))}</a>'
        return f"<li><h3>{title}</h3><small>{escape(lesson.source)}</small><p>{parts}</p></li>"

    terms = "".join(f"<dt>{escape(term.forms[0])}</dt><dd>{escape(term.meaning)}</dd>" for term in glossary())
    body = f"""<style>{door.STYLE}</style>
<main>
<section class="site-door"><div>{door.WELCOME}
<a class="site-way" href="{lessons[0].slug}.html">Learn why it works</a>
<p><a href="#lessons">All lessons</a> · <a href="#glossary">Glossary</a></p></div>{_player()}</section>
<h2 id="lessons">The lessons</h2><ul class="site-lessons">{"".join(map(entry, lessons))}</ul>
<h2 id="glossary">Glossary</h2><dl class="site-terms">{terms}</dl>
</main>"""
    return _page(_DOOR, "oneexact: a course on one-exact Pareto sets", body)


def _lesson(lesson: Lesson) -> str:
    texts = {part.key: lesson.text(part) for part in lesson.parts}
    links = "".join(f'<a href="#view={key}">{escape(text.title)}</a>' for key, text in texts.items())
    prose = "".join(f"<h3>{escape(text.title)}</h3>{text.html}" for text in texts.values())
    body = f"""<nav class="site-parts" aria-label="Parts">
<a href="index.html#lessons"><b>All lessons</b></a>{links}</nav>
<main>{_player()}
<details class="lesson-prose"><summary>The text of this lesson, in one piece</summary>{prose}</details>
</main>"""
    return _page(lesson.slug, numbered(lesson), body)


def course_files(room: Room | None = None, lessons: Sequence[Lesson] = ()) -> dict[str, str]:
    """Each file's path within the folder, and its text. By default, of all lessons."""
    lessons = lessons or list(LESSONS.values())
    scenes = {
        f"assets/scenes-{slug}.js": f"oneexactLessons[{json.dumps(slug)}] = {json.dumps(parts)};\n"
        for slug, parts in _scenes(lessons, room or Room()).items()
    }
    return scenes | {
        "assets/plotly.min.js": (plotly_folder() / "plotly.min.js").read_text(encoding="utf-8"),
        "assets/course.js": f'"use strict";\n{{\n{player_script()}\n{_static("course.js")}}}\n',
        "assets/course.css": "\n".join((PROSE_STYLE, player_style(), _static("course.css"))),
        **{f"{lesson.slug}.html": _lesson(lesson) for lesson in lessons},
        "index.html": _index(lessons),
    }
