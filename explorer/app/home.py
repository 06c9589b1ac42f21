"""The front door: what this is, one finished answer, and three ways on."""

from fractions import Fraction

import streamlit as st

from explorer.app.state import go_to, open_in_main_page, store
from explorer.app.text import notice
from explorer.player.component import player
from explorer.site.door import STYLE, WELCOME, DoorFigure, opening_scene
from explorer.work.recipes import Setup, Shipped
from oneexact_core.runs.running import Settings


def _learn() -> None:
    go_to("tour")


def _watch() -> None:
    open_in_main_page(Setup(Shipped("freight"), Settings(Fraction(2, 5), "adaptive", "stretch")))


def _bring() -> None:
    store()["source"] = "Upload"
    go_to("main")


_WAYS = (
    ("Learn why it works", _learn, "Lessons with proofs that you can step through, and try to break."),
    ("Watch an algorithm", _watch, "One query at a time, beside its pseudocode."),
    ("Use my data", _bring, "A spreadsheet, a network or a linear model."),
)


def page() -> None:
    words, figure = st.columns([1, 2], gap="medium", vertical_alignment="center")
    with words, st.container(key="ways"):
        st.html(f"<style>{STYLE}</style>{WELCOME}")
        for label, action, summary in _WAYS:
            st.button(
                label, on_click=action, type="primary" if action is _learn else "secondary", width="stretch"
            )
            notice(summary, "quiet")
    with figure:
        player(opening_scene(), "door player", reserve=100, figure=DoorFigure())
