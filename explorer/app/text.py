"""Text on a page. Streamlit reads Markdown in most elements, so users' words go only through here."""

import html
import re
from collections.abc import Sequence
from importlib import resources
from typing import TYPE_CHECKING, Literal

import streamlit as st

if TYPE_CHECKING:
    import pandas as pd

Tone = Literal["plain", "quiet", "info", "good", "warning", "error"]

_STYLE = (resources.files(__package__) / "app.css").read_text(encoding="utf-8")


def page_style() -> None:
    st.html(f"<style>{_STYLE}</style>")


def notice(text: str, tone: Tone = "plain") -> None:
    role = ' role="alert"' if tone in ("warning", "error") else ""
    st.html(f'<p class="notice {tone}"{role}>{html.escape(text)}</p>')


def heading(text: str) -> None:
    st.html(f'<h2 class="headline">{html.escape(text)}</h2>')


def spoken(text: str) -> str:
    """A user's words as a hidden label, for screen readers: without any sign that Markdown would read."""
    return re.sub(r"[\W_]+", " ", text).strip()


def facts(pairs: Sequence[tuple[str, str]], width: Literal["stretch", "content"] = "stretch") -> None:
    """Figures with their names, in a row."""
    items = "".join(
        f"<div><dt>{html.escape(name)}</dt><dd>{html.escape(value)}</dd></div>" for name, value in pairs
    )
    st.html(f'<dl class="facts">{items}</dl>', width=width)


def frame_of(rows: Sequence[Sequence[str]], width: int) -> "pd.DataFrame":
    """Cells are text, which keeps numbers exact. Columns go by position, since names may repeat."""
    import pandas as pd  # slow, and the front door does without it

    return pd.DataFrame(list(rows), columns=[str(position) for position in range(width)], dtype=str)


def table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    labels = {str(position): st.column_config.TextColumn(name) for position, name in enumerate(header)}
    st.dataframe(frame_of(rows, len(header)), column_config=labels, hide_index=True)
