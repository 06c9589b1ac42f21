"""The answer inside a Streamlit page."""

import hashlib
from collections.abc import Mapping, Sequence
from fractions import Fraction
from importlib import resources

import streamlit as st
from streamlit.components.v2 import component

from explorer.answer.words import percent
from explorer.player.component import Handler
from explorer.player.page import static

_FOLDER = resources.files(__package__) / "static"
_SCRIPTS = (
    "numbers",
    "surface",
    "names",
    "plane",
    "parallel",
    "map",
    "listing",
    "card",
    "stairs",
    "tools",
    "answer",
)
_SCRIPT = "\n".join([static("dom.js"), *((_FOLDER / f"{name}.js").read_text("utf-8") for name in _SCRIPTS)])
_STYLE = (_FOLDER / "answer.css").read_text("utf-8")


def answer_view(
    answer: str,
    *,
    space: str,
    handlers: Mapping[str, Handler],
    stairs: Sequence[tuple[int, Fraction]] | str | None = None,
    key: str = "answer",
) -> None:
    """Show a chart's JSON in what is left of the window's height.

    `handlers` receive the viewer's size, end, add and drop; what has no handler is not offered.
    `stairs` are (size, ε), or the reason why there are none. Answers of one `space` keep zoom and order.
    """
    mount = component(
        "oneexact_answer", html='<div class="oa-host"></div>', css=_STYLE, js=_SCRIPT, isolate_styles=False
    )

    def on_event() -> None:
        event = st.session_state[key].get("event")
        if isinstance(event, Mapping) and event.get("action") in handlers:
            handlers[event["action"]](event)

    data = {
        "answer": answer,
        "identity": hashlib.sha256(f"{list(handlers)}{answer}".encode()).hexdigest(),
        "space": hashlib.sha256(space.encode(errors="replace")).hexdigest(),
        "actions": list(handlers),
        "stairs": stairs
        if stairs is None or isinstance(stairs, str)
        else [
            {"size": size, "eps": float(eps), "text": percent(eps), "brief": percent(eps, 2)}
            for size, eps in stairs
        ],
    }
    mount(key=key, data=data, on_event_change=on_event)
