"""Waiting for a worker, with progress, the best set so far, and a way out."""

import time
from collections.abc import Callable
from typing import Any, NoReturn, TypeVar

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from explorer.answer.component import answer_view
from explorer.app.text import heading, notice
from explorer.work.pool import Job, Pool, job_key
from explorer.work.previews import Preview
from oneexact_core.support.errors import InputError

Outcome = TypeVar("Outcome")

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
    if preview := job.preview:
        _show_preview(slot, job, preview)
    area = st.empty()
    if not job.wait(_QUIET_SECONDS):
        with area:
            _follow(job, _progress_line(slot, job, "Cancel", "stop" if seconds else "cancel"), None)
        area.empty()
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


def _follow(job: Job[Any], line: DeltaGenerator, shown: Preview | None) -> None:
    """Until the job ends. A newer preview takes a rerun, since only that updates a figure in place."""
    due = time.monotonic() + (_PREVIEW_SECONDS if shown else 0)
    while not job.wait(_POLL_SECONDS):
        if job.preview != shown and time.monotonic() >= due:
            st.rerun()
        _tell_progress(job, line)


def _show_preview(slot: str, job: Job[Any], preview: Preview) -> NoReturn:
    with st.container(key="preview"):
        line = _progress_line(slot, job, "Stop here", "stop")
        heading(preview.headline)
        notice(" ".join([preview.claim, *preview.notes]))
        answer_view(preview.chart, space=job.key, handlers={}, key="preview chart")
    _follow(job, line, preview)
    st.rerun()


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
