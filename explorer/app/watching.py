"""The main page's view of a run: the player, and the result below it."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from explorer.app import editing
from explorer.app.state import store
from explorer.app.summary import summary
from explorer.app.text import notice
from explorer.app.waiting import again_button, computed
from explorer.player.component import player
from explorer.work.describing import Outline
from explorer.work.links import to_link
from explorer.work.moving import RunFigure
from explorer.work.presenting import present
from explorer.work.recipes import Edited, Setup

_ABOVE_AND_BELOW_PX = 134


def view(setup: Setup, described: Outline, messages: DeltaGenerator, stage: DeltaGenerator) -> None:
    start, step = store().get("start", (None, 0))
    if start and to_link(start) != to_link(setup):
        del store()["start"]
        step = 0
    with messages:
        shown = computed("run", present, setup, seconds=setup.seconds)
        if shown.tally.partial:
            with st.container(horizontal=True, vertical_alignment="center", key="partial"):
                notice(shown.tally.partial, "warning")
                if setup.settings:
                    again_button("run")
        if shown.notes:
            notice(" ".join(shown.notes), "info")
    points = setup.recipe if isinstance(setup.recipe, Edited) else described.points
    editable = points is not None and len(points.objectives) == 2 and setup.settings is not None
    with stage:
        player(
            shown.scene,
            "main player",
            reserve=_ABOVE_AND_BELOW_PX + 50 * (bool(shown.tally.partial) + bool(shown.notes)),
            handlers=editing.plot_handlers(setup, points if editable else None),
            figure=RunFigure(setup, shown.run),
            restart=store().get("restarts"),
            step=step,
            link=to_link(setup),
            editable=editable,
            predict=store().pop("predict", False),
            space="edited" if isinstance(setup.recipe, Edited) else str(setup.recipe),
        )
        summary(shown, described.objectives)
