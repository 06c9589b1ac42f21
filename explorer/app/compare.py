"""Two runs side by side, and a sweep over ε."""

from dataclasses import replace

import streamlit as st

from explorer.app import compare_link, upload
from explorer.app.charts import sweep_figure
from explorer.app.settings import pick_settings, pick_setup
from explorer.app.state import choice, field, store
from explorer.app.summary import tally_facts
from explorer.app.text import facts, notice, table
from explorer.app.waiting import again_button, computed
from explorer.player.component import player
from explorer.work.describing import Outline
from explorer.work.presenting import compare, sweep
from explorer.work.recipes import Files, Setup, Uploaded
from explorer.work.rivalry import rival_of_saved
from oneexact_core.formats.source import File, ReadOptions
from oneexact_core.runs.running import Settings
from oneexact_core.space.exact import short, to_eps
from oneexact_core.support.errors import InputError

_VIEWS = {"pair": "Two runs", "saved": "With a saved run", "sweep": "Sweep over ε"}
_MOST_EPS_VALUES = 12
_SECONDS_EACH = 5


def page() -> None:
    upload.take_opening_files()
    with st.container():
        compare_link.follow()
    top = st.container(horizontal=True, vertical_alignment="bottom")
    with top:
        view = choice(
            "View",
            "compare view",
            _VIEWS,
            widget=st.segmented_control,
            required=True,
            label_visibility="collapsed",
        )
    try:
        setup, described = pick_setup()
    except upload.FilesMissing:
        upload.ask_for_files()
        return
    if view == "sweep":
        with top:
            text = field(st.text_input, "Values of ε", "sweep eps", "0.02, 0.05, 0.1, 0.2, 0.5, 1", width=420)
        compare_link.publish(setup, compare=view, sweep=text)
        _sweep(setup, described, text)
        return
    if view == "saved":
        compare_link.publish(setup, compare=view)
        with top:
            file = st.file_uploader("Run B: a saved run", label_visibility="collapsed")
        if file is None:
            raise upload.InputMissing("Choose run B above: a file from save(), or from solve --save.")
        files = Files.of((File(file.name, file.getvalue()),))
        _pair(setup, Setup(Uploaded(files, None, ReadOptions()), None, setup.seconds), described)
        return
    if not described.oracles:
        raise InputError("This run's oracles are not here. Compare it “With a saved run” instead.")
    with top:
        second = pick_settings(described, "second ", setup.settings or _rival(setup))
    other = replace(setup, settings=second)
    _pair(setup, other, described, compare_link.publish(setup, other))


def _rival(setup: Setup) -> Settings:
    """A saved run is first compared with the built-in run that is most like it."""
    rival = computed("rival", rival_of_saved, setup.recipe)
    if store().get("rival is for") != setup.recipe:
        store().pop("second eps", None)
        store().update({"second oracle": rival.oracle, "second algorithm": rival.algorithm})
        store()["rival is for"] = setup.recipe
    return rival


def _title(setup: Setup, other: Settings | None, described: Outline) -> str:
    """The algorithm, and whatever else tells this run from the other."""
    if (settings := setup.settings) is None:
        return setup.recipe.files.files[0].name if isinstance(setup.recipe, Uploaded) else "the saved run"
    offer = described.algorithms.get(settings.algorithm)
    parts = [offer.title if offer else "auto"]
    if settings.eps and (other is None or settings.eps != other.eps):
        parts.append(f"ε = {short(settings.eps)}")
    if other and settings.oracle != other.oracle:
        parts.append(described.oracles[str(settings.oracle)])
    return " · ".join(parts)


def _pair(left: Setup, right: Setup, described: Outline, link: str | None = None) -> None:
    titles = _title(left, right.settings, described), _title(right, left.settings, described)
    with st.container():
        scene, *tallies = computed("compare", compare, left, right, titles, seconds=2 * left.seconds)
    step = store().get("compare step", 0)
    player(scene, "compare player", reserve=150, space=str(left.recipe), link=link, step=step)
    for side, column, tally in zip("AB", st.columns(2), tallies, strict=True):
        with column:
            facts([("Run", side), *tally_facts(tally)])
            notice(tally.partial or tally.verdict.message, "quiet")
    notice("Run A follows the sidebar, and run B the choices at the top.", "quiet")


def _sweep(setup: Setup, described: Outline, text: str) -> None:
    values = tuple(sorted({to_eps(part) for part in text.replace(",", " ").split()}, reverse=True))
    if not 0 < len(values) <= _MOST_EPS_VALUES:
        raise InputError(f"Give 1 to {_MOST_EPS_VALUES} values of ε, such as 0.05, 0.1, 0.2.")
    if setup.settings is None:
        raise InputError("A sweep solves the instance again. Switch on “Solve it afresh” in the sidebar.")
    # The sidebar's ε and algorithm play no part, so changing them must not start the sweep again.
    setup = replace(setup, settings=replace(setup.settings, eps=values[0], algorithm="auto"))
    rows, complete = computed("sweep", sweep, setup, values, _SECONDS_EACH, seconds=setup.seconds)
    unfinished = ", ".join(f"{row.algorithm} at ε = {short(row.eps)}" for row in rows if row.stopped)
    if not complete:
        notice("The sweep is partial: it was cancelled or reached the time limit.", "warning")
        again_button("sweep")
    titles = {name: offer.title for name, offer in described.algorithms.items()}
    st.plotly_chart(sweep_figure(rows, titles), config={"displaylogo": False})
    notice(
        "Dotted lines are the paper's bounds. Click a name to show or hide it, or double-click to see it "
        "alone.",
        "quiet",
    )
    if unfinished:
        notice(
            f"Runs not drawn, since they were refused or took over {_SECONDS_EACH} s: {unfinished}.", "quiet"
        )
    numbers = ("size", "smallest", "size_bound", "queries", "query_bound", "oracle_calls")
    table(
        ["algorithm", "ε", *(name.replace("_", " ") for name in numbers), "seconds", "stopped"],
        [
            [
                row.algorithm,
                short(row.eps),
                *("" if getattr(row, name) is None else str(getattr(row, name)) for name in numbers),
                f"{row.seconds:.3f}",
                row.stopped or "",
            ]
            for row in rows
        ],
    )
