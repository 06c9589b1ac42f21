"""The main page's view of the answer."""

from collections.abc import Mapping
from fractions import Fraction
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from explorer.answer.component import answer_view
from explorer.answer.files import MEDIA_TYPES
from explorer.app import question, upload
from explorer.app.state import store
from explorer.app.text import facts, heading, notice
from explorer.app.waiting import POOL, again_button, computed, started
from explorer.player.component import Handler
from explorer.work.answering import Answered, answer, stairs, taken_away
from explorer.work.pool import Job
from explorer.work.presenting import saved_text
from explorer.work.recipes import Recipe, Setup, base_of
from oneexact_core.runs.running import Settings
from oneexact_core.support.errors import InputError

Steps = list[tuple[int, Fraction]]

_STAIRS = (15, 30, 60)
_STAIRS_SECONDS = 20
_BRIEF_SECONDS = 0.3
_GUESSED = "The objectives are guesses: choose yours in the sidebar, and say where more is better."
_FILES = {
    "xlsx": "Workbook, with who covers whom (xlsx)",
    "csv": "The set (CSV)",
    "svg": "The figure (SVG)",
    "png": "The figure (PNG)",
    "pdf": "The figure (PDF)",
}


def view(
    setup: Setup, title: DeltaGenerator, messages: DeltaGenerator, stage: DeltaGenerator
) -> Job[Steps] | None:
    """Returns the staircase's job if the answer was shown without waiting for it."""
    with messages:
        shown = computed("answer", answer, setup, seconds=setup.seconds)
    job = _stairs_job(setup, shown)
    waiting = job is not None and not job.wait(_BRIEF_SECONDS)
    steps = None if job is None else "Working it out…" if waiting else _steps(job, shown)
    handlers: dict[str, Handler] = {}
    if setup.settings:
        handlers = {
            "size": partial(question.take_size, setup.recipe),
            "end": partial(question.take_end, setup.recipe),
        }
    store()["last answer"] = setup.recipe, shown
    show(shown, setup.recipe, title, stage, handlers, steps, again=bool(shown.stopped and setup.settings))
    return job if waiting else None


def show_last(recipe: Recipe, title: DeltaGenerator, messages: DeltaGenerator, stage: DeltaGenerator) -> None:
    """A slip of the hand should not take the answer away."""
    asked, shown = store().get("last answer", (None, None))
    if asked and base_of(asked) == recipe:
        with messages:
            notice("Below is the answer to your last question.", "quiet")
        show(shown, asked, title, stage, {}, None)


def _stairs_job(setup: Setup, shown: Answered) -> Job[Steps] | None:
    if setup.settings is None or shown.stopped or not shown.points:
        return None
    most = next((most for most in _STAIRS if len(shown.points) < most), _STAIRS[0])
    # Neither ε nor the size moves the stairs, so taking a step does not work them out again.
    general = Settings(None, within=setup.settings.within)
    return started(
        "stairs", stairs, Setup(setup.recipe, general, _STAIRS_SECONDS), most, seconds=_STAIRS_SECONDS
    )


def _steps(job: Job[Steps], shown: Answered) -> Steps | str | None:
    """Without a listed front the stairs are estimates from above, which the answer itself may beat."""
    try:
        steps = job.outcome
    except InputError as error:
        return f"Not drawn. {error}"
    if (reached := shown.eps) is not None:
        steps = [(size, min(eps, reached) if size >= len(shown.points) else eps) for size, eps in steps]
    return steps or None


def show(
    shown: Answered,
    recipe: Recipe,
    title: DeltaGenerator,
    stage: DeltaGenerator,
    handlers: Mapping[str, Handler],
    steps: Steps | str | None,
    again: bool = False,
) -> None:
    notes = [*[_GUESSED] * upload.is_guessing(), *shown.notes]
    with title:
        heading(shown.headline)
    with stage:
        with st.container(horizontal=True, vertical_alignment="center", gap="medium", key="claim"):
            facts(shown.facts, width="content")
            notice(shown.claim, "plain" if shown.holds else "warning")
            with st.container(horizontal=True, width="content", gap="xsmall"):
                if again:
                    again_button("answer")
                _downloads(shown)
        with st.container():
            if notes:
                notice(" ".join(notes), "quiet")
        answer_view(shown.chart, space=str(base_of(recipe)), handlers=handlers, stairs=steps)
        notice(shown.check, "quiet")


def _downloads(shown: Answered) -> None:
    with st.popover("Download", icon=":material/download:"):
        offer = partial(st.download_button, on_click="ignore", type="tertiary")
        for kind, label in _FILES.items():
            offer(
                label,
                partial(POOL.run, taken_away, shown.run, kind),
                f"oneexact-set.{kind}",
                MEDIA_TYPES[kind],
            )
        run = partial(POOL.run, saved_text, shown.run, True)
        offer("The run (JSON)", run, "oneexact-run.json", "application/json")
