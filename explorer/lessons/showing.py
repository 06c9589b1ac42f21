"""A lesson as a figure that follows its sliders and its points."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace

from explorer.lessons import LESSONS
from explorer.lessons.lesson import Exhibit, Facts, Part
from explorer.marks.shapes import Scene, Slider
from explorer.player.figure import Figure, Values
from explorer.player.page import figure_page
from explorer.player.payload import to_json
from explorer.scenes.handles import with_edges_as_eps
from explorer.work.recipes import Setup
from oneexact_core.support.errors import InputError

_NUMBER = re.compile(r"\d+(?:\.\d+)?")


@dataclass(frozen=True)
class LessonFigure(Figure):
    """`choices` are what the page holds. The viewer's values take their place."""

    slug: str
    choices: Mapping[str, str]

    @property
    def part(self) -> Part:
        return LESSONS[self.slug].part(self.choices.get("view"))

    def checked(self, values: Values) -> dict[str, str]:
        offered = {c.name: c.options for c in self.part.sliders}
        chosen = with_edges_as_eps(values, offered.get("eps", ()))
        for name, value in chosen.items():
            if not (name.startswith("point ") or value in offered.get(name, ())):
                raise InputError(f"{name} cannot be set to {value[:20]}.")
        return chosen

    def exhibit(self, values: Values) -> Exhibit:
        chosen = self.checked(values)
        choices = {**self.choices, **LESSONS[self.slug].settled(self.choices), **chosen}
        found = LESSONS[self.slug].exhibit(choices)
        named = _NUMBER.findall(LESSONS[self.slug].text(self.part).to_try)
        sliders = [
            Slider(c.name, c.label, choices[c.name], c.options, [n for n in c.options if n in named])
            for c in self.part.sliders
        ]
        if not any(slider.name == "eps" for slider in sliders):
            for panel in found.scene.panels:
                panel.grips = [grip for grip in panel.grips if not grip.name.startswith("edge ")]
        facts = [*found.facts, *(fact for fact in found.scene.facts if fact[0] not in dict(found.facts))]
        table = [found.header, *found.rows] if found.rows else []
        scene = replace(found.scene, sliders=sliders, facts=facts, values=chosen, table=table)
        return replace(found, scene=scene)

    def scene(self, values: Values) -> Scene:
        return self.exhibit(values).scene


@dataclass(frozen=True)
class Shown:
    """An exhibit as a worker hands it to the page."""

    scene: str
    facts: Facts
    setup: Setup | None
    options: Mapping[str, object]


def exhibit(slug: str, choices: Mapping[str, str]) -> Shown:
    found = LessonFigure(slug, choices).exhibit({})
    return Shown(to_json(found.scene), found.facts, found.setup, found.options or {})


def handout(slug: str, choices: Mapping[str, str]) -> str:
    """The lesson's figure as a page that needs no server."""
    figure = LessonFigure(slug, choices)
    return figure_page(figure, LESSONS[slug].title, figure.exhibit({}).options or {})
