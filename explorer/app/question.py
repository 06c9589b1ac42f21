"""The sidebar's middle: what is asked. All but ε names an instance's own columns, and is kept with it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import streamlit as st

from explorer.app.state import choice, field, scope, store
from explorer.app.text import notice, spoken
from explorer.work.describing import Outline
from explorer.work.recipes import DEFAULT_EPS, Recipe, Uploaded, narrowed
from oneexact_core.formats.questions import as_text, parse_size
from oneexact_core.space.exact import exact_text, to_eps, to_fraction

ENDS = ("source", "target")
EPS_HELP = "How much worse a covering point may be in the approximated objectives: 0.1, or 10%."
_ASKS = {"eps": "A tolerance", "size": "A size"}
_MOST_CONDITIONS = 12


@dataclass(frozen=True)
class Question:
    """As typed. It is read only when the whole sidebar is drawn, so that a mistake hides no field."""

    recipe: Recipe
    eps: str | None
    size: str | None
    within: str

    def read(self) -> tuple[Fraction | None, int | None]:
        return None if self.eps is None else read_eps(self.eps), None if self.size is None else parse_size(
            self.size
        )


def read_eps(text: str) -> Fraction:
    """The page shows ε in percent, so it may be typed that way."""
    number, sign, rest = text.partition("%")
    return to_eps(to_fraction(number, "ε") / 100 if sign and not rest.strip() else text)


def pick_question(recipe: Recipe, described: Outline) -> Question:
    own = scope(recipe)
    ends = (
        _pick_ends(own, described.ends)
        if described.ends and not (isinstance(recipe, Uploaded) and recipe.family)
        else None
    )
    names = [objective.name for objective in described.objectives]
    asked = choice(
        "Ask for", f"{own} ask", _ASKS, widget=st.segmented_control, required=True, width="stretch"
    )
    eps = size = None
    if asked == "size":
        size = field(st.text_input, "At most this many points", f"{own} size", "8")
    else:
        needless = len(names) > 1 and set(_typed(f"{own} within", names)) >= set(names[1:])
        eps = field(st.text_input, "Tolerance ε", "eps", DEFAULT_EPS, help=EPS_HELP, disabled=needless)
        eps = None if needless else eps
    within = _for_each(
        "A tolerance for each objective",
        "10% is a factor of 1.1, and 0.5 is in the objective's own units.",
        f"{own} within",
        {name: "ε" if position else "exact" for position, name in enumerate(names)},
        "Tolerance in",
    )
    where = _pick_conditions(own, described)
    floor = ""
    for name, value in store().pop("floors to take", {}).items():
        store().update({f"{own} floor {name}": exact_text(value), f"{own} floor open": True})
    if described.continuous and len(names) > 1:
        floor = _for_each(
            "A floor near zero",
            "No finite set covers values that run on to 0 within a factor. Those below the floor are "
            "covered to within that amount.",
            f"{own} floor",
            dict.fromkeys(names[1:], "automatic"),
            "Floor of",
        )
    return Question(
        narrowed(recipe, where, floor, None if ends == described.ends else ends), eps, size, within
    )


def _pick_ends(own: str, defaults: Sequence[str]) -> tuple[str, str]:
    with st.container(horizontal=True, gap="xsmall"):
        source, target = (
            field(st.text_input, end.capitalize(), f"{own} {end}", default, width=110).strip() or default
            for end, default in zip(ENDS, defaults, strict=True)
        )
    return source, target


def _typed(prefix: str, names: Sequence[str]) -> dict[str, str]:
    return {name: text for name in names if (text := store().get(f"{prefix} {name}", "").strip())}


def _folder(title: str, prefix: str, filled: bool) -> Any:
    """Open at first sight if it holds something. After that the visitor decides."""
    return st.expander(title, expanded=store().setdefault(f"{prefix} open", filled))


def _for_each(title: str, hint: str, prefix: str, placeholders: Mapping[str, str], label: str) -> str:
    typed = _typed(prefix, list(placeholders))
    with _folder(title, prefix, bool(typed)):
        for name, placeholder in placeholders.items():
            with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
                notice(name)
                options = {"placeholder": placeholder, "label_visibility": "collapsed", "width": 92}
                field(st.text_input, spoken(f"{label} {name}"), f"{prefix} {name}", "", **options)
        notice(hint, "quiet")
    return as_text(typed)


def _pick_conditions(own: str, described: Outline) -> tuple[str, ...]:
    """One field more than there are conditions."""
    numbers = [str(number) for number in range(1, _MOST_CONDITIONS + 1)]
    typed = _typed(f"{own} where", numbers)
    with _folder("Conditions", f"{own} where", bool(typed)):
        for number in numbers[: max(map(int, typed), default=0) + 1]:
            placeholder = "and another" if typed else f"{described.objectives[0].name} <= 50"
            options = {"placeholder": placeholder, "label_visibility": "collapsed"}
            field(st.text_input, f"Condition {number}", f"{own} where {number}", "", **options)
        subject = "Any column" if described.is_table else "An objective"
        notice(f"{subject}, one of = != < <= > >=, and a value. All must hold.", "quiet")
    return tuple(typed.values())


def take_size(recipe: Recipe, event: Mapping[str, Any]) -> None:
    """A step of the staircase is what `auto` reaches with the problem's own oracle."""
    store().update({f"{scope(recipe)} ask": "size", f"{scope(recipe)} size": str(event.get("size"))})
    store().update({"algorithm": "auto", "oracle": "own"})


def take_floors(floors: Mapping[str, Fraction]) -> None:
    store()["floors to take"] = floors


def take_end(recipe: Recipe, event: Mapping[str, Any]) -> None:
    if event.get("end") in ENDS:
        store()[f"{scope(recipe)} {event['end']}"] = str(event.get("name"))
