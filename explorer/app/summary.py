"""Below the player: the set, the verdict, and the files to take away."""

from collections.abc import Sequence

import streamlit as st

from explorer.app.text import Tone, facts, notice, table
from explorer.app.waiting import POOL
from explorer.work.presenting import Presentation, Tally, exported_page, saved_text
from oneexact_core.space.objectives import Objective

_TONES: dict[bool | None, Tone] = {True: "good", False: "error", None: "warning"}


def tally_facts(tally: Tally) -> list[tuple[str, str]]:
    smallest = tally.verdict.smallest
    pairs = [
        ("Points", f"{tally.size:,}"),
        ("Smallest possible", "unknown" if smallest is None else f"{smallest:,}"),
    ]
    if tally.queries:
        pairs.append(("Queries", f"{tally.queries:,}"))
    if tally.query_bound is not None:
        pairs.append(("Paper's bound on queries", f"{tally.query_bound:,}"))
    if tally.oracle_calls > tally.queries:
        pairs.append(("With inner queries", f"{tally.oracle_calls:,}"))
    return [
        *pairs,
        ("Time", f"{tally.seconds:.2f} s" if tally.seconds >= 1 else f"{1000 * tally.seconds:.0f} ms"),
    ]


def summary(shown: Presentation, objectives: Sequence[Objective]) -> None:
    st.subheader("The result", anchor=False)
    left, right = st.columns(2, gap="medium")
    with left:
        facts(tally_facts(shown.tally))
        verdict, partial = shown.tally.verdict, shown.tally.partial
        verifier = "Verifier, at the tolerance asked for" if partial else "Verifier"
        notice(f"{verifier}: {verdict.message}", _TONES[verdict.covered])
        _referee(shown)
        notice(f"{shown.method.title}. {shown.guarantee or partial or 'No guarantee holds for this run.'}")
        for oracle in shown.method.oracles:
            # The algorithm's remark on its oracles is a whole sentence.
            notice(oracle if oracle.endswith(".") else f"Oracle for {oracle}.", "quiet")
        _downloads(shown)
    with right:
        header = ["solution", *map(str, objectives)]
        chosen, coverage = st.tabs(["The set", "Which point covers which"])
        with chosen:
            if any(row[-1] for row in shown.chosen):
                table([*header, "contents"], shown.chosen)
            else:
                table(header, [row[:-1] for row in shown.chosen])
        with coverage:
            if shown.coverage:
                table([*header, "covered by"], shown.coverage)
            else:
                notice("The solutions of this instance cannot be listed.", "quiet")


def _referee(shown: Presentation) -> None:
    if shown.violations:
        notice("\n".join(["Referee, from the first violation on:", *shown.violations]), "error")
    elif not shown.refereed:
        notice(
            "Referee: the run is too long to check every answer here. Use oneexact verify on the saved run.",
            "warning",
        )
    elif shown.method.trust == "faulty":
        notice(
            "Referee: this oracle's bug did not show in this run. The floating-point one shows on the "
            "sample “Nanosecond timestamps”.",
            "warning",
        )
    elif shown.tally.queries:
        against = "the listed points" if shown.tally.verdict.basis == "points" else "the other answers"
        notice(f"Referee: no answer is contradicted by {against}.", "quiet")


def _downloads(shown: Presentation) -> None:
    files = (
        ("The set (CSV)", "set.csv", "text/csv", lambda: shown.csv.encode("utf-8-sig", "replace")),
        ("The player (HTML)", "run.html", "text/html", lambda: POOL.run(exported_page, shown.run)),
        ("The run (JSON)", "run.json", "application/json", lambda: POOL.run(saved_text, shown.run, True)),
        (
            "The instance (JSON)",
            "instance.json",
            "application/json",
            lambda: POOL.run(saved_text, shown.run, False),
        ),
    )
    with st.container(horizontal=True, gap="xsmall"):
        for label, name, kind, content in files:
            st.download_button(
                label, content, f"oneexact-{name}", kind, on_click="ignore", icon=":material/download:"
            )
