"""The main page: one instance and one question, as its answer, beside a set to grade, or in the player."""

from urllib.parse import parse_qsl

import streamlit as st

from explorer.app import answering, grading, upload, watching
from explorer.app.address import adopt_link
from explorer.app.settings import pick_described, pick_run
from explorer.app.state import choice, store
from explorer.app.text import notice
from explorer.app.waiting import rerun_after
from explorer.work.describing import Outline
from explorer.work.links import is_link, to_link
from oneexact_core.support.errors import InputError

_INTRODUCTION = (
    '<p class="introduction">A <b>one-exact ε-Pareto set</b> is a short list that stands in for all '
    "solutions. For any solution it has one that is at least as good in the first objective, and within a "
    "factor 1+ε in the others.</p>"
)
_VIEWS = {"answer": "Answer", "grade": "Grade a set", "watch": "Watch how it was found"}


def page() -> None:
    upload.take_opening_files()
    # Fixed containers keep a view mounted, with its settings, whatever comes and goes above it.
    top = st.container(horizontal=True, vertical_alignment="center")
    title, messages, stage = top.container(), st.container(), st.container()
    pending = recipe = view = None
    try:
        with messages:
            _follow_link()
        recipe, described = pick_described()
        with top:
            view = _pick_view(described)
        setup, described = pick_run(recipe, described)
        if store().pop("link is new", False):
            # The link's step is one of this run, in which what the link left out has its defaults.
            store()["start"] = setup, store()["start"][1]
        _keep_address(to_link(setup, view))
        if view == "answer":
            pending = answering.view(setup, title, messages, stage)
        elif view == "grade":
            grading.view(setup, title, messages, stage)
        else:
            title.html(_INTRODUCTION)
            watching.view(setup, described, messages, stage)
    except upload.FilesMissing:
        with messages:
            upload.ask_for_files()
    except InputError as error:
        with messages:
            notice(str(error), "info" if isinstance(error, upload.InputMissing) else "error")
        if recipe and view == "answer":
            answering.show_last(recipe, title, messages, stage)
        elif view is None:
            title.html(_INTRODUCTION)
    upload.reading_panel()
    if pending:
        rerun_after(pending)


def _pick_view(described: Outline) -> str:
    """Users' own data opens on the answer; what is there to be studied opens on the player."""
    own = store().get("source") == "Upload"
    return choice(
        "View",
        "upload view" if own else "view",
        _VIEWS,
        ["answer" if own and not described.is_saved_run else "watch"],
        widget=st.segmented_control,
        required=True,
        label_visibility="collapsed",
    )


def _follow_link() -> None:
    query = st.query_params.to_dict()
    if query == store().get("link"):
        return
    if not is_link(query):
        store().update({"link": query, "view": query["view"]} if "view" in query else {})
        return
    if adopt_link(query):
        store().update({"link": query, "link is new": True})


def _keep_address(link: str | None) -> None:
    """Once the visitor changes the run, the address follows it, so that a reload restores it."""
    if store().setdefault("first link", link) == link and store().get("address", link) == link:
        return
    query = store()["link"] = dict(parse_qsl(link or ""))
    store()["address"] = link
    if st.query_params.to_dict() != query:
        st.query_params.from_dict(query)
