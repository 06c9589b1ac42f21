"""The lessons' words, read from Markdown. docs/teaching.md describes the files."""

import html
import os
import re
from collections.abc import Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from fractions import Fraction
from functools import cache, cached_property
from importlib import resources
from pathlib import Path

from markdown_it import MarkdownIt

from oneexact_core.space.exact import short
from oneexact_core.support.errors import InputError

OWN_FOLDER = "ONEEXACT_LESSONS"
STYLE = (resources.files(__package__) / "prose.css").read_text(encoding="utf-8")

_MARKDOWN = MarkdownIt("commonmark", {"html": False})
_HEADING = re.compile(r"^## (.*)$", re.MULTILINE)
_CAPTION = re.compile(r"^- `([\w-]+)` (.*(?:\n +\S.*)*)", re.MULTILINE)
_TRY = re.compile(r"^Try( in the app)?: (.*(?:\n(?!Try\b)\S.*)*)", re.MULTILINE)
_BLOCK = re.compile(r"(</?blockquote>)")
_IN_WORD = r"\w¹²⁻ᴹ\-"


@dataclass(frozen=True)
class Term:
    """`forms` are the ways in which the prose writes it."""

    forms: tuple[str, ...]
    meaning: str

    @cached_property
    def pattern(self) -> re.Pattern[str]:
        # A symbol keeps its case, and a word may open a sentence.
        forms = [*self.forms, *(form[0].upper() + form[1:] for form in self.forms if len(form) > 2)]
        either = "|".join(map(re.escape, sorted(forms, key=len, reverse=True)))
        # The player reads this pattern too, so it keeps to what Python and JavaScript share.
        either = either.replace("\\ ", "\\s").replace("\\-", "-")
        return re.compile(rf"(?<![{_IN_WORD}])(?:{either})(?![{_IN_WORD}])")


@dataclass(frozen=True)
class Text:
    """The title is plain, and the others are HTML. What is to try `in_app` needs a server."""

    title: str
    html: str
    to_try: str
    in_app: str


@dataclass(frozen=True)
class Words:
    """A part's captions by name. Calling it fills in the numbers."""

    place: str
    captions: Mapping[str, str]

    def completed(self, shipped: "Words") -> "Words":
        lacking = {key: text for key, text in shipped.captions.items() if key not in self.captions}
        for key in self.captions.keys() - shipped.captions.keys():
            if meant := get_close_matches(key, lacking, 1):
                raise InputError(f"{self.place} needs a caption `{meant[0]}`, and has `{key}`.")
        return Words(self.place, {**self.captions, **lacking})

    def __call__(self, key: str, /, **values: object) -> str:
        def filled(match: re.Match[str]) -> str:
            if (value := values.get(match[1])) is None:
                offered = ", ".join(values) or "none"
                raise InputError(f"{self.place}, caption `{key}`: there is no {match[0]}. It has: {offered}.")
            return short(value, 4) if isinstance(value, Fraction | float) else str(value)

        return re.sub(r"\{(\w+)\}", filled, self.captions[key]).replace(" ∎", "\u00a0∎")


@dataclass(frozen=True)
class Section:
    title: str
    prose: str
    to_try: str
    in_app: str
    words: Words

    @cached_property
    def text(self) -> Text:
        # A statement is read on its own, so its terms are explained even if the prose has had them.
        blocks = _BLOCK.split(_MARKDOWN.render(_unbroken(self.prose)))
        hints = (_with_glossary(_MARKDOWN.renderInline(hint)) for hint in (self.to_try, self.in_app))
        return Text(self.title, "".join(map(_with_glossary, blocks)), *hints)


@dataclass(frozen=True)
class Script:
    title: str
    source: str
    sections: Mapping[str, Section]


def _own(name: str) -> Path | None:
    file = Path(os.environ.get(OWN_FOLDER, ""), name)
    return file if os.environ.get(OWN_FOLDER) and file.is_file() else None


def _read(name: str, own: Path | None) -> tuple[str, list[tuple[str, str]]]:
    """What stands before the first section, and each section's heading and body."""
    file = own or resources.files(__package__) / "text" / name
    try:
        head, *rest = _HEADING.split(file.read_text(encoding="utf-8-sig"))
    except UnicodeDecodeError:
        raise InputError(f"Save {name} as UTF-8.") from None
    return head.strip(), list(zip(rest[::2], rest[1::2], strict=True))


def _one_line(text: str) -> str:
    return " ".join(text.split())


def _unbroken(prose: str) -> str:
    """No line ends within a formula, or between a result and its number."""
    return re.sub(
        r"(?<=\S) ([<≤=≥>]) (?=\S)",
        "\u00a0\\1\u00a0",
        re.sub(r"(Theorem|Lemma|Proposition|Algorithm) (?=\d)", "\\1\u00a0", prose),
    )


@cache
def script(slug: str) -> Script:
    """A caption that a lecturer's file lacks is the shipped one, so that the file outlives new steps."""
    shipped, own = _parsed(slug, None, {}), _own(f"{slug}.md")
    return _parsed(slug, own, shipped.sections) if own else shipped


def _parsed(slug: str, own: Path | None, shipped: Mapping[str, Section]) -> Script:
    head, parts = _read(f"{slug}.md", own)
    title, _, source = head.partition("\n")
    if not title.startswith("# ") or not parts:
        raise InputError(f"{slug}.md must start with “# Title” and have a part “## Title {{#name}}”.")
    sections = {}
    for heading, body in parts:
        if not (named := re.fullmatch(r"(.+?) *\{#([\w-]+)\}", heading.strip())):
            raise InputError(f"In {slug}.md, “## {heading}” must end with the part's name, as in {{#proof}}.")
        captions = {key: _one_line(text) for key, text in _CAPTION.findall(body)}
        words, prose = Words(f"{slug}.md, part #{named[2]}", captions), _CAPTION.sub("", body)
        if named[2] in shipped:
            words = words.completed(shipped[named[2]].words)
        hints = _TRY.findall(prose)
        anywhere, in_app = (
            " ".join(t for app, t in hints if bool(app) == needed) for needed in (False, True)
        )
        sections[named[2]] = Section(named[1], _TRY.sub("", prose), anywhere, in_app, words)
    return Script(title[2:].strip(), _one_line(source), sections)


@cache
def glossary() -> tuple[Term, ...]:
    entries = _read("glossary.md", _own("glossary.md"))[1]
    return tuple(Term(tuple(map(str.strip, forms.split(","))), _one_line(body)) for forms, body in entries)


def terms_in(words: Words) -> list[tuple[str, str]]:
    """The pattern and the meaning of each term that these captions use, for the player to mark."""
    captions = " ".join(words.captions.values())
    return [
        (term.pattern.pattern, term.meaning) for term in _longest_first() if term.pattern.search(captions)
    ]


def _longest_first() -> list[Term]:
    return sorted(glossary(), key=lambda term: -len(term.forms[0]))


def _with_glossary(rendered: str) -> str:
    """Each term's first use shows its meaning on hover and on focus."""
    pieces = re.split(r"(<[^>]*>)", rendered)
    for term in _longest_first():
        for place in range(0, len(pieces), 2):
            if found := term.pattern.search(pieces[place]):
                tip = f'<span role="tooltip">{html.escape(term.meaning)}</span>'
                # At an odd place it counts as a tag, so no other term is sought in it.
                marked = f'<span class="term" tabindex="0">{found[0]}{tip}</span>'
                pieces[place : place + 1] = [
                    found.string[: found.start()],
                    marked,
                    found.string[found.end() :],
                ]
                break
    return "".join(pieces)
