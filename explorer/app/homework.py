"""A sheet of exercises, marked as it is answered."""

import re
import secrets

import streamlit as st

from explorer.app.state import choice, field, store
from explorer.app.text import facts, notice
from explorer.app.waiting import POOL, computed
from explorer.homework.handin import LARGEST_SEED, LONGEST_ANSWER, PARTS, HandIn, read_hand_in
from explorer.homework.printing import sheet_page, static
from explorer.homework.showing import shown
from explorer.player.component import player
from oneexact_core.formats.source import File
from oneexact_core.support.errors import InputError

_STYLE = f"<style>{static('sheet.css')}</style>"
_NUMBERS = ("1", "2", "3", "4")


def page() -> None:
    with st.sidebar:
        seed = _pick_sheet()
        name = field(st.text_input, "Your name", "student", "", max_chars=80)
    answers = {part: store().get(f"homework {seed} {part}", "") for part in PARTS}
    tabs, number = st.container(), store().get("exercise", _NUMBERS[0])
    now = computed("homework", shown, seed, int(number), answers)
    with tabs:
        titles = {n: f"{n}. {title}" for n, title in zip(_NUMBERS, now.titles, strict=True)}
        options = {"required": True, "label_visibility": "collapsed"}
        choice("Exercise", "exercise", titles, (), st.segmented_control, **options)
    marked = {each.part: each for each in now.marks}
    words, figure = st.columns([2, 3], gap="medium")
    with words:
        st.html(f'{_STYLE}<div class="statement">{now.statement}</div>')
        for part, question, example in now.questions:
            options = {"placeholder": f"such as {example}", "max_chars": LONGEST_ANSWER}
            field(st.text_input, f"**{part}** {question}", f"homework {seed} {part}", "", **options)
            if marked[part].answer:
                notice(marked[part].objection or "Right.", "good" if marked[part].right else "warning")
    with figure:
        plot, beside = st.columns([5, 3]) if now.listing else (st.container(), None)
        with plot:
            player(now.scene, "homework player", reserve=140, step=-1 if number == _NUMBERS[-1] else 0)
        if beside:
            beside.html(now.listing)
    with st.sidebar:
        facts([("Marks", f"{sum(each.right for each in now.marks)} of {len(now.marks)}")])
        _files(HandIn(seed, name, answers))


def _pick_sheet() -> int:
    linked = st.query_params.get("sheet", "")
    if re.fullmatch(r"[0-9]{1,12}", linked) and linked != store().get("linked sheet"):
        store()["sheet"] = int(linked)
    store().setdefault("sheet", 1 + secrets.randbelow(9999))
    hint = "The number on your sheet. Any other gives new exercises."
    seed = field(st.number_input, "Sheet", "sheet", 0, min_value=0, max_value=LARGEST_SEED, help=hint)
    store()["linked sheet"] = str(seed)
    if linked != str(seed):
        st.query_params["sheet"] = str(seed)
    return seed


def _files(handed: HandIn) -> None:
    seed = handed.seed
    for label, data, name, kind in (
        ("My answers, to hand in", handed.to_text(), f"answers-{seed}.txt", "text/plain"),
        ("The sheet, to print", lambda: POOL.run(sheet_page, seed), f"sheet-{seed}.html", "text/html"),
    ):
        st.download_button(label, data, name, kind, on_click="ignore", icon=":material/download:")
    st.file_uploader("Mark a file of answers", key="handed in", on_change=_take_file, max_upload_size=1)
    for note in store().pop("homework notes", ()):
        notice(note, "warning")


def _take_file() -> None:
    if (upload := st.session_state["handed in"]) is None:
        return
    try:
        handed = read_hand_in(File(upload.name, upload.getvalue()))
    except InputError as error:
        store()["homework notes"] = [str(error)]
        return
    store().update({"sheet": handed.seed, "student": handed.name, "homework notes": handed.notes})
    store().update({f"homework {handed.seed} {part}": handed.answers.get(part, "") for part in PARTS})
