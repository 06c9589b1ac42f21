"""The player inside a Streamlit page."""

import hashlib
import secrets
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any
from weakref import WeakValueDictionary

import streamlit as st
from streamlit.components.v2 import component

from explorer.player.delivery import PLOTLY_FILE
from explorer.player.figure import Figure
from explorer.player.page import player_script, player_style, static

Handler = Callable[[Mapping[str, Any]], None]

_SCRIPT = player_script() + static("streamlit.js")
_STYLE = player_style()


@dataclass
class Mounted:
    """The figure that one player of one visitor shows. Only that visitor's page knows the token."""

    figure: Figure
    token: str = field(default_factory=secrets.token_urlsafe)


# An entry ends with its visitor's session.
MOUNTED: WeakValueDictionary[str, Mounted] = WeakValueDictionary()


def _mounted(key: str, figure: Figure) -> str:
    mounted: Mounted = st.session_state.setdefault(f"{key} figure", Mounted(figure))
    mounted.figure, MOUNTED[mounted.token] = figure, mounted
    return f"figure/{mounted.token}"


def player(
    scene: str,
    key: str,
    *,
    reserve: int,
    handlers: Mapping[str, Handler] | None = None,
    figure: Figure | None = None,
    restart: object = None,
    **options: object,
) -> None:
    """Show a scene's JSON in all but `reserve` pixels of the window's height.

    `handlers` receive the viewer's pick, add, delete and set. `figure` answers drags and steps into
    queries. The player reloads when the scene or `restart` changes. `options` are those of `Player.load`.
    """
    # Plotly's own styles do not reach into a shadow root.
    mount = component(
        "oneexact_player", html='<div class="ox-host"></div>', css=_STYLE, js=_SCRIPT, isolate_styles=False
    )

    def on_event() -> None:
        event = st.session_state[key].get("event")
        if isinstance(event, Mapping) and handlers and event.get("action") in handlers:
            st.session_state[f"{key} heard"] = event.get("serial")
            handlers[event["action"]](event)

    data = {
        "scene": scene,
        "identity": hashlib.sha256(f"{restart}{scene}".encode()).hexdigest(),
        "options": options | {"server": figure and _mounted(key, figure)},
        "heard": st.session_state.get(f"{key} heard"),
        "actions": list(handlers or ()),
        "height": f"max(400px, calc(100vh - {reserve}px))",
        "plotly": PLOTLY_FILE,
    }
    mount(key=key, data=data, on_event_change=on_event)
