"""Uploads: the files, how they are read, and which columns are the objectives."""

from dataclasses import replace

import streamlit as st

from explorer import server
from explorer.app.state import ask, choice, choices, field, forget, store
from explorer.app.text import heading, notice, table
from explorer.app.waiting import computed
from explorer.work.describing import GRAPH_FAMILIES, Survey, survey
from explorer.work.recipes import DEFAULT_EPS, Files, Uploaded
from oneexact_core.formats.guesses import directions
from oneexact_core.formats.packing import unpacked
from oneexact_core.formats.source import File, ReadOptions
from oneexact_core.runs.library import FAMILY_NAMES, get_family
from oneexact_core.space.objectives import Objective
from oneexact_core.support.errors import InputError

_AUTOMATIC = {"": "work it out"}
_DELIMITERS = _AUTOMATIC | {",": "comma", ";": "semicolon", "\t": "tab", "|": "bar", " ": "space"}
_DECIMALS = _AUTOMATIC | {".": "point: 1,250.5", ",": "comma: 1.250,5"}
_TEXT_OPTIONS = ("encoding", "delimiter", "decimal", "sheet", "source", "target", "capacity")
_END_OPTIONS = {"from_column": "From column (`--from-column`)", "to_column": "To column (`--to-column`)"}
_HOW_TO_UPLOAD = (
    "Tables, edge lists, items and jobs can be CSV, TSV, a workbook, JSON, Parquet, Arrow or .npy. Networks "
    "can also be TNTP, DIMACS or GraphML, with a second file of node coordinates; models are LP, MPS or VLP; "
    "saved instances and runs are JSON. Any file may be gzipped."
)


class InputMissing(InputError):
    """Nothing is wrong yet; the visitor has more to fill in."""


class FilesMissing(InputMissing):
    """The page should ask for files."""


def take_opening_files() -> None:
    """Start a new visitor on the files that the command line named."""
    opening, chosen = server.opening_files, store()
    if opening is None or "source" in chosen:
        return
    _take(opening.files)
    options = opening.options
    chosen |= {
        f"upload {name}": getattr(options, name) or ""
        for name in (*_TEXT_OPTIONS, *_END_OPTIONS)
        if getattr(options, name)
    }
    chosen |= {"source": "Upload", "upload family": opening.family, "upload drop": options.drop_missing}
    chosen["upload header"] = "" if options.header_row is None else str(options.header_row)
    if options.objectives:
        chosen["upload objectives"] = options.objectives
    if options.capacity and not opening.family:
        chosen["upload family"] = "knapsack"
    ask("upload", opening.asked)
    chosen["eps is given"] = bool(opening.asked.eps)


def _take(files: tuple[File, ...]) -> None:
    """New files replace the old ones and the choices made for them, unless they are to be added."""
    chosen = store()
    chosen.pop("refused upload", None)
    if chosen.pop("add files", False) and chosen.get("files"):
        files = tuple({file.name: file for file in (*chosen["files"].files, *files)}.values())
    else:
        forget("upload")
        # The last sample's coarse ε, algorithm and unhelpful oracle were chosen for teaching.
        chosen |= {"eps": DEFAULT_EPS, "oracle": "own", "algorithm": "auto"}
    # The store holds the files now. Fresh widgets let go of their copies, and close the menu.
    chosen |= {"files": Files.of(files), "uploads": chosen.get("uploads", 0) + 1}


def _on_upload(key: str) -> None:
    if uploads := st.session_state.get(key):
        try:
            _take(_unpacked([File(upload.name, upload.getvalue()) for upload in uploads]))
        except InputError as error:
            store().update({"refused upload": str(error), "uploads": store().get("uploads", 0) + 1})


def _unpacked(uploads: list[File]) -> tuple[File, ...]:
    """The limit on an upload holds for all that unpacking adds."""
    files, most, added = [], server.UPLOAD_MEGABYTES * 2**20, 0
    for upload in uploads:
        files.append(unpacked(upload, most))
        added += len(files[-1].content) - len(upload.content)
        if added > most:
            raise InputError(f"These files unpack to more than {server.UPLOAD_MEGABYTES} MB together.")
    return tuple(files)


def _on_paste(key: str) -> None:
    if text := st.session_state.get(key, "").strip("\n"):
        _take((File("pasted text", text.encode(errors="replace")),))


def _file_inputs() -> None:
    turn = store().get("uploads", 0)
    for_files, for_text = f"uploader {turn}", f"pasted {turn}"
    st.file_uploader(
        "Files", accept_multiple_files=True, key=for_files, on_change=_on_upload, args=(for_files,)
    )
    st.text_area("Or paste cells, then press Ctrl+Enter", key=for_text, on_change=_on_paste, args=(for_text,))


def _refusal() -> None:
    if refusal := store().get("refused upload"):
        notice(refusal, "error")


def ask_for_files() -> None:
    """On the page itself, since a phone hides the sidebar."""
    with st.container(width=720):
        heading("Use your own data")
        _file_inputs()
        _refusal()
        notice(_HOW_TO_UPLOAD, "info")


def pick_upload() -> Uploaded:
    files: Files | None = store().get("files")
    if files is None:
        raise FilesMissing
    with st.popover("Other files", width="stretch", key=f"menu {store().get('uploads', 0)}"):
        field(st.checkbox, "Add to the present files, as for node coordinates", "add files", False)
        _file_inputs()
    _refusal()
    notice(", ".join(file.name for file in files.files), "quiet")
    family, options = store().get("upload family"), _reading_options()
    store()["upload survey"] = None
    try:
        found = store()["upload survey"] = computed("survey", survey, files, family, options)
    except InputError:
        _pick_family(family or "table")
        raise
    if found.family is None:
        return Uploaded(files, None, ReadOptions())
    family = _pick_family(found.family)
    options = replace(options, objectives=_pick_objectives(found))
    if is_guessing():
        notice(f"Guessed: {directions(options.objectives or ())}.", "quiet")
    if len(found.columns) == 1 or (is_guessing() and len(options.objectives or ()) == 1):
        notice("With one objective there is no trade-off. Check how the file was read.", "warning")
    defaults = {"source": found.ends[0], "target": found.ends[1]}
    with st.container(horizontal=True, gap="xsmall"):
        for name in get_family(family).inputs:
            text = field(
                st.text_input, name.capitalize(), f"upload {name}", defaults.get(name, ""), width=110
            )
            options = replace(options, **{name: text.strip() or None})  # type: ignore[arg-type]
    for name in get_family(family).inputs:
        if getattr(options, name) is None:
            raise InputMissing(f"Enter the {name} in the sidebar.")
    return Uploaded(files, family, options)


def is_guessing() -> bool:
    """Whether the objectives of an upload are still those that the explorer picked."""
    found: Survey | None = store().get("upload survey")
    chosen = store().keys() & {"upload objectives", "upload exact", "upload others", "upload maximised"}
    return (
        store().get("source") == "Upload"
        and bool(found and found.family not in (None, "model", "scheduling"))
        and not chosen
    )


def _pick_family(likely: str) -> str:
    return choice(
        "It describes", "upload family", {name: get_family(name).title for name in FAMILY_NAMES}, [likely]
    )


def _pick_objectives(found: Survey) -> tuple[Objective, ...]:
    if not found.columns:
        raise InputError("No column holds numbers. If the file was misread, correct that below.")
    suggested = store().get("upload objectives") or found.suggested
    names = [objective.name for objective in suggested]
    exact = choice("Exact objective", "upload exact", {name: name for name in found.columns}, names[:1])
    rest = [name for name in found.columns if name != exact]
    default = [name for name in names[1:] if name != exact] or names[:1]
    others = choices("Within 1+ε", "upload others", rest, default, placeholder="None")
    more_is_better = [objective.name for objective in suggested if objective.maximize]
    maximised = choices(
        "More is better in", "upload maximised", [exact, *others], more_is_better, placeholder="None"
    )
    return tuple(Objective(name, name in maximised) for name in (exact, *others))


def _reading_options() -> ReadOptions:
    def text(name: str) -> str | None:
        return store().get(f"upload {name}") or None

    header = (text("header") or "").strip()
    if header and not (header.isascii() and header.isdecimal() and len(header) < 10):
        raise InputError("The header line is a whole number: 1 for the first line, or 0 for no header.")
    return ReadOptions(
        drop_missing=store().get("upload drop", False),
        encoding=text("encoding"),
        delimiter=text("delimiter"),
        decimal=text("decimal"),
        header_row=int(header) if header else None,
        sheet=text("sheet"),
        from_column=text("from_column"),
        to_column=text("to_column"),
    )


def reading_panel() -> None:
    """How the upload was read, with the command line's options to correct it."""
    found: Survey | None = store().get("upload survey")
    if store().get("source") != "Upload" or not store().get("files") or (found and found.family is None):
        return
    st.subheader("How the file was read", anchor=False)
    if found and found.notes:
        notice(" ".join(found.notes))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        for name, titles in (("delimiter", _DELIMITERS), ("decimal", _DECIMALS)):
            given = store().get(f"upload {name}", "")
            choice(f"{name.capitalize()} (`--{name}`)", f"upload {name}", {given: given} | titles, width=170)
        for label, name in (
            ("Header line (`--header-row`)", "header"),
            ("Encoding (`--encoding`)", "encoding"),
            ("Sheet (`--sheet`)", "sheet"),
        ):
            field(st.text_input, label, f"upload {name}", "", placeholder="work it out", width=180)
        is_graph = ((found and found.family) or store().get("upload family")) in GRAPH_FAMILIES
        for name, label in _END_OPTIONS.items():
            if is_graph or any(store().get(f"upload {end}") for end in _END_OPTIONS):
                field(st.text_input, label, f"upload {name}", "", placeholder="work it out", width=200)
        field(st.checkbox, "Drop rows that lack a value (`--drop-missing`)", "upload drop", False)
    if found and found.header:
        table(found.header, found.preview)
