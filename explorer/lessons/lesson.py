"""What a lesson is made of. Python has its figures and numbers, and a Markdown file has its words."""

import operator
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations, pairwise
from typing import Literal

from explorer.lessons.prose import Text, Words, script
from explorer.marks.shapes import Scene
from explorer.scenes.handles import stops
from explorer.work.recipes import Setup
from oneexact_core.space.exact import Exact, short
from oneexact_core.support.errors import InputError

Choices = Mapping[str, str]
Facts = Sequence[tuple[str, str]]

_RELATIONS = {"<": operator.lt, "≤": operator.le, "=": operator.eq, "≥": operator.ge, ">": operator.gt}
_RELATION = re.compile(f" ([{''.join(_RELATIONS)}]) ")


@dataclass(frozen=True)
class Control:
    """Values travel as text, and each option is legal. A text control also takes what is typed.

    A slider sits in the player, and the figure follows it while it is dragged.
    """

    name: str
    label: str
    default: str
    options: tuple[str, ...]
    kind: Literal["slider", "radio", "list", "text"] = "slider"

    def takes(self, value: str | None) -> bool:
        return value in self.options or (self.kind == "text" and value is not None)


def eps_control(default: str, *options: str) -> Control:
    return Control("eps", "Tolerance ε", default, options or stops("0.02", "1", "0.01"))


def whole_numbers(low: int, high: int, step: int = 1) -> tuple[str, ...]:
    return tuple(map(str, range(low, high + 1, step)))


def picked(choices: Choices, among: Sequence[int], default: int) -> int:
    """The point that the viewer has clicked, if it is one of these."""
    return next((int(index) for index in among if str(index) == choices.get("picked")), int(default))


class Claim:
    """A chain such as "a ≤ b < c" and the value of each term. The signs that are shown are those checked."""

    def __init__(self, formula: str, *values: Exact) -> None:
        self.formula, self.signs, self.values = formula, _RELATION.findall(formula), values
        links = list(zip(self.signs, pairwise(values), strict=True))
        self.holds = all(_RELATIONS[sign](*pair) for sign, pair in links)

    def numbers(self) -> str:
        digits, different = 4, list(combinations(set(self.values), 2))
        while any(short(a, digits) == short(b, digits) for a, b in different):
            digits += 1 + digits // 10
        first, *others = (short(Fraction(value), digits) for value in self.values)
        chain = "".join(f" {sign} {text}" for sign, text in zip(self.signs, others, strict=True))
        return f"{first}{chain} {'✓' if self.holds else '✗'}"

    def __str__(self) -> str:
        return f"{self.formula}      here: {self.numbers()}"


@dataclass(frozen=True)
class Exhibit:
    """`setup` is what opens in the explorer. `options` go to the player.

    All `claims` hold, unless the viewer has `broken` one of the result's hypotheses.
    """

    scene: Scene
    facts: Facts
    setup: Setup | None = None
    options: Mapping[str, object] | None = None
    header: Sequence[str] = ()
    rows: Sequence[Sequence[str]] = ()
    claims: Sequence[Claim] = ()
    broken: bool = False


@dataclass(frozen=True)
class Part:
    """One screen of a lesson. Only a game needs more than its controls' values.

    A click on a point arrives as the value "picked", its position. Where a panel is movable, a
    dragged point arrives as the value "point i".
    """

    key: str
    draw: Callable[[Choices, Words], Exhibit]
    controls: tuple[Control, ...] = ()
    kind: Literal["figure", "proof", "question", "game"] = "figure"
    clickable: bool = False

    @property
    def sliders(self) -> list[Control]:
        """Those in the player. In a game each position is another game, so there the page keeps them."""
        return [control for control in self.controls if control.kind == "slider" and self.kind != "game"]


def closing(*draws: Callable[[Choices, Words], Exhibit]) -> list[Part]:
    keys = ["question", *(f"question-{number}" for number in range(2, len(draws) + 1))]
    return [Part(key, draw, kind="question") for key, draw in zip(keys, draws, strict=True)]


@dataclass(frozen=True)
class Lesson:
    """Its Markdown file says which of the `offered` parts are shown, and in which order."""

    slug: str
    offered: tuple[Part, ...]

    @property
    def title(self) -> str:
        return script(self.slug).title

    @property
    def source(self) -> str:
        return script(self.slug).source

    @property
    def parts(self) -> tuple[Part, ...]:
        offered, sections = {part.key: part for part in self.offered}, script(self.slug).sections
        if unknown := sections.keys() - offered.keys():
            raise InputError(f"{self.slug}.md has a part #{min(unknown)}. There are: {', '.join(offered)}.")
        return tuple(offered[key] for key in sections)

    def part(self, key: str | None) -> Part:
        """The first one, if there is none of this name."""
        return next((part for part in self.parts if part.key == key), self.parts[0])

    def text(self, part: Part) -> Text:
        return script(self.slug).sections[part.key].text

    def words(self, part: Part) -> Words:
        return script(self.slug).sections[part.key].words

    def settled(self, values: Choices) -> dict[str, str]:
        """The part as "view", and a legal value for each of its controls."""
        part = self.part(values.get("view"))
        return {"view": part.key} | {
            c.name: values[c.name] if c.takes(values.get(c.name)) else c.default for c in part.controls
        }

    def exhibit(self, values: Choices) -> Exhibit:
        choices = {**values, **self.settled(values)}
        part = self.part(choices["view"])
        return part.draw(choices, self.words(part))
