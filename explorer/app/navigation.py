"""The pages, and the ways between them."""

from importlib import import_module

import streamlit as st
from streamlit.navigation.page import StreamlitPage

from explorer import server
from explorer.app.state import store
from explorer.work.links import is_link


def _page(module: str, title: str, path: str | None) -> StreamlitPage:
    """A page is imported when it is first opened, so that the first visitor waits for only one."""

    def page() -> None:
        import_module(f"explorer.app.{module}").page()

    return st.Page(page, title=title, url_path=path, default=path is None)


def current_page() -> StreamlitPage:
    # Links name no page, so the main one keeps the root address.
    pages = {
        "start": _page("home", "oneexact", "start"),
        "tour": _page("tour", "Tour of the paper", "tour"),
        "main": _page("explore", "Explore", None),
        "compare": _page("compare", "Compare", "compare"),
        "games": _page("games", "Games", "games"),
        "homework": _page("homework", "Homework", "homework"),
    }
    page = st.navigation(list(pages.values()), position="top")
    is_new, store()["has arrived"] = "has arrived" not in store(), True
    if is_new and not page.url_path and not _asks_for_something():
        st.switch_page(pages["start"])
    if target := store().pop("go to", None):
        st.switch_page(pages[target])
    return page


def _asks_for_something() -> bool:
    return bool(server.opening_files or is_link(st.query_params.to_dict()) or "view" in st.query_params)
