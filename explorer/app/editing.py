"""Editing points, in a grid or on the plot."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from explorer.app.state import forget, replace_points, scope, show_in_grid, store
from explorer.app.text import frame_of, notice
from explorer.player.component import Handler
from explorer.player.figure import checked_values, place_of
from explorer.work.describing import EDITABLE_POINTS
from explorer.work.moving import kept_positive, moved_points
from explorer.work.recipes import Edited, Setup
from oneexact_core.space.objectives import Objective
from oneexact_core.support.errors import InputError

_QUESTION = (" ask", " size", " within ")
_STARTER = Edited(
    (Objective("cost"), Objective("time")),
    (
        ("a", "10", "90"),
        ("b", "20", "70"),
        ("c", "20", "55"),
        ("d", "35", "40"),
        ("e", "50", "34"),
        ("f", "70", "15"),
    ),
)


def edit_grid() -> Edited:
    chosen = store()
    last_table: Edited | None = chosen.get("last table")
    points: Edited = chosen.setdefault("points", last_table or _STARTER)
    key = f"grid {chosen.get('grid', 0)}"
    if key not in st.session_state:
        chosen["grid rows"] = points.rows
    names = ["label", *(objective.name for objective in points.objectives)]
    frame = frame_of(chosen["grid rows"], len(names))
    columns = {
        str(i): st.column_config.TextColumn(name, width=max(64, 30 + 7 * len(name)))
        for i, name in enumerate(names)
    }
    edited = st.data_editor(
        frame, key=key, column_config=columns, num_rows="dynamic", hide_index=True, height=212
    )
    rows = tuple(
        tuple(cell if isinstance(cell, str) else "" for cell in row) for row in edited.itertuples(index=False)
    )
    points = chosen["points"] = replace(points, rows=rows)
    with st.container(horizontal=True, gap="xsmall"):
        st.button(
            "Undo", disabled=not chosen.get("undo"), on_click=lambda: show_in_grid(chosen["undo"].pop())
        )
        st.button(
            "Start over",
            on_click=replace_points,
            args=(last_table or _STARTER,),
            help="From the last table shown",
        )
    if incomplete := len(rows) - len(points.complete_rows()):
        notice(f"Rows left out until they are complete: {incomplete}.", "quiet")
    if len(rows) > EDITABLE_POINTS:
        raise InputError(
            f"The grid takes at most {EDITABLE_POINTS:,} points. Upload more than that as a file."
        )
    return points


def plot_handlers(setup: Setup, points: Edited | None) -> dict[str, Handler]:
    """`points` are the instance's, if they can be edited."""

    def change(edited: Edited) -> None:
        assert points and setup.settings
        if store().get("points") != points:
            replace_points(points)
        replace_points(edited)
        # The question and the method go along with the points.
        before, after, settings = scope(setup.recipe), scope(edited), setup.settings
        asked = {name.removeprefix(before): v for name, v in store().items() if name.startswith(f"{before} ")}
        forget(after)
        store().update({after + name: value for name, value in asked.items() if name.startswith(_QUESTION)})
        store().update({"algorithm": settings.algorithm, "oracle": settings.oracle, "eps is for": edited})
        store()["view"] = "watch"

    def on_set(event: Mapping[str, Any]) -> None:
        values = checked_values(event.get("values"))
        if "eps" in values:
            store()["eps"] = values["eps"]
        if moved := moved_points(points, values):
            change(moved)

    def on_add(points: Edited, event: Mapping[str, Any]) -> None:
        row = (f"new {len(points.rows) + 1}", *kept_positive(points, place_of(event)))
        change(replace(points, rows=(*points.rows, row)))

    def on_delete(points: Edited, event: Mapping[str, Any]) -> None:
        if event["index"] in range(len(shown := points.complete_rows())):
            row = shown[event["index"]]
            change(replace(points, rows=points.rows[:row] + points.rows[row + 1 :]))

    edits = {"add": partial(on_add, points), "delete": partial(on_delete, points)} if points else {}
    return {"set": on_set, **edits}
