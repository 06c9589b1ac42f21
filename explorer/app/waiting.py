"""Waiting for a worker, with progress, the best set so far, and a way out."""

import time
from collections.abc import Callable
from typing import Any, TypeVar

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from explorer.answer.component import answer_view
from explorer.app.question import take_floors
from explorer.app.text import heading, notice
from explorer.work.pool import Job, Pool, job_key
from explorer.work.previews import Preview
from oneexact_core.runs.forecast import Forecast
from oneexact_core.space.exact import exact_text
from oneexact_core.support.errors import InputError

Outcome = TypeVar("Outcome")
News = tuple[Preview | None, Forecast | None]

POOL = Pool()
_QUIET_SECONDS = 0.7
_POLL_SECONDS = 0.2
_PREVIEW_SECONDS = 0.8


def _jobs() -> dict[str, Job[Any]]:
    jobs: dict[str, Job[Any]] = st.session_state.setdefault("jobs", {})
    return jobs


def started(slot: str, task: Callable[..., Outcome], *arguments: object, seconds: float = 0) -> Job[Outcome]:
    """The task's job; a rerun with the same arguments computes nothing.

    With `seconds`, the task has its own time limit and keeps a partial result when cancelled.
    """
    jobs, key = _jobs(), job_key(task, arguments)
    job = jobs.get(slot)
    fresh = st.session_state.pop(f"redo {slot}", False)
    if job is None or job.key != key or fresh or job.request == "abandon":
        # A visitor has one job at a time, so that nobody can occupy all workers.
        for other in jobs.values():
            if not other.wait(0):
                other.request = "abandon"
        job = jobs[slot] = POOL.submit(task, *arguments, seconds=seconds, fresh=fresh)
    return job


def computed(slot: str, task: Callable[..., Outcome], *arguments: object, seconds: float = 0) -> Outcome:
    """The outcome of the job that `started` gives."""
    job = started(slot, task, *arguments, seconds=seconds)
    preview, forecast = news = job.preview, job.forecast
    if forecast:
        _show_forecast(forecast)
    else:
        # In its place, this clears the forecast of an earlier job at once.
        st.empty()
    if preview:
        with st.container(key="preview"):
            line = _progress_line(slot, job, "Stop here", "stop")
            _show_preview(preview, job.key)
        _follow(job, line, news)
        st.rerun()
    area = st.empty()
    if not job.wait(_QUIET_SECONDS):
        with area:
            _follow(job, _progress_line(slot, job, "Cancel", "stop" if seconds else "cancel"), news)
        area.empty()
    if job.forecast != forecast:
        st.rerun()
    try:
        outcome: Outcome = job.outcome
    except InputError:
        if job.request:
            with area:
                again_button(slot)
        raise
    return outcome


def _progress_line(slot: str, job: Job[Any], label: str, request: str) -> DeltaGenerator:
    with st.container(horizontal=True, vertical_alignment="center"):
        line = st.empty()
        _tell_progress(job, line)
        st.button(label, key=f"cancel {slot}", on_click=setattr, args=(job, "request", request))
    return line


def _tell_progress(job: Job[Any], line: DeltaGenerator) -> None:
    # The run's own count of points is not that of the preview, which adds those found on the way.
    doing = "Sharpening" if job.preview and job.progress[:1].isdigit() else job.progress
    with line:
        notice(f"{'Stopping' if job.request else doing}… {time.monotonic() - job.created:.0f} s", "info")


def _follow(job: Job[Any], line: DeltaGenerator, shown: News) -> None:
    """Until the job ends. News takes a rerun, since only that updates a figure in place."""
    due = time.monotonic() + (_PREVIEW_SECONDS if shown[0] else 0)
    while not job.wait(_POLL_SECONDS):
        if (job.preview, job.forecast) != shown and time.monotonic() >= due:
            st.rerun()
        _tell_progress(job, line)


def _show_preview(preview: Preview, space: str) -> None:
    heading(preview.headline)
    notice(preview.claim)
    answer_view(preview.chart, space=space, handlers={}, key="preview chart")


def _show_forecast(forecast: Forecast) -> None:
    with st.container(horizontal=True, vertical_alignment="center", key="forecast"):
        if forecast.smaller is None:
            notice(f"{forecast.warning} For fewer, choose a larger ε, or a size.", "warning")
            return
        floors = " and ".join(f"{exact_text(floor)} in {name}" for name, floor in forecast.suggested.items())
        notice(f"{forecast.warning} With floors of {floors} it would have {forecast.smaller}.", "warning")
        st.button("Raise the floors", on_click=take_floors, args=(forecast.suggested,))


def rerun_after(job: Job[Any]) -> None:
    """Draw the page again when a job ends that it was drawn without."""
    beat = st.empty()
    while not job.wait(_POLL_SECONDS):
        # Streamlit can break off for a visitor's change only when the script sends something.
        beat.empty()
    st.rerun()


def again_button(slot: str) -> None:
    st.button(
        "Run again", key=f"again {slot}", on_click=st.session_state.__setitem__, args=(f"redo {slot}", True)
    )
