"""What the player draws: panels of marks, each shown during a range of steps.

Coordinates are floats in data units. None stands for the edge of the view: the low edge in a
box's first corner, the high edge in its second. All text is plain; the player escapes it.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

Coordinate = float | None
Position = Sequence[Coordinate]


@dataclass
class Mark:
    """Shown from step `start` up to, but not at, step `stop`. `style` is a key of styles.STYLES.

    box: `at` holds pairs of corners, low then high, one pair for each box.
    segments: pairs of end points. line: one polyline. area: one polygon. points, text: one position each.
    `texts` are hover texts of points and boxes, or the words of a text mark.
    """

    shape: Literal["box", "segments", "line", "area", "points", "text"]
    style: str
    at: Sequence[Position]
    texts: Sequence[str] = ()
    start: int = 0
    stop: int | None = None
    # For each point, the position in the panel's `anchors` of the chosen point that covers it, or -1.
    covered_by: Sequence[int] = ()


@dataclass
class Axis:
    """The view spans `low` to `high`, plus a margin. `ticks` replaces the numbers by names."""

    title: str = ""
    low: float = 0.0
    high: float = 1.0
    log: bool = False
    # The least positive value, if the axis can be logarithmic. Zero gets a row below it.
    least_positive: float | None = None
    ticks: Sequence[tuple[float, str]] = ()
    hidden: bool = False
    # Axes of one group switch between log and linear together.
    group: str = ""
    # What is drawn is a value less this.
    offset: Fraction = Fraction(0)


@dataclass(frozen=True)
class Slider:
    """A value that the viewer moves along `stops`. These are few, so a page can hold a scene for each.

    A page without room for all must still offer those that its text has `named`.
    """

    name: str
    label: str
    value: str
    stops: Sequence[str]
    named: Sequence[str] = ()


@dataclass(frozen=True)
class Grip:
    """A line across a plane, at `at` on one axis, that can be dragged from step `start` until `stop`.

    With `places`, one for each stop, it moves the slider of its name. Without, the figure receives the
    place under that name. `symbol` is written on its knob, which sits at the share `along` of the line.
    """

    name: str
    label: str
    symbol: str
    at: float
    axis: int = 1
    places: Sequence[float] = ()
    along: float = 0.9
    start: int = 0
    stop: int | None = None


@dataclass
class Panel:
    """Two axes make a plane and three a space; of more, the viewer picks a pair.

    `same_scale` keeps a map's proportions. Panels with the same `link` zoom together.
    In a `movable` one, point i of the cloud can be dragged; the figure receives its place as "point i".
    """

    axes: Sequence[Axis]
    marks: list[Mark] = field(default_factory=list)
    title: str = ""
    same_scale: bool = False
    link: str = ""
    anchors: Sequence[tuple[Position, str]] = ()
    grips: Sequence[Grip] = ()
    movable: bool = False


@dataclass(frozen=True)
class Quiz:
    """Asked before its step is shown. `kept` is the right answer."""

    question: str
    kept: bool
    explanation: str


@dataclass
class Step:
    """`variables` are (name, short value, exact value). `tags` are what breakpoints stop at."""

    say: str = ""
    line: int = 0
    variables: Sequence[tuple[str, str, str]] = ()
    tags: set[str] = field(default_factory=set)
    alert: str = ""
    quiz: Quiz | None = None
    # In a comparison, what the second run says.
    beside: str = ""
    # In a proof, each inequality with its numbers, and whether it holds.
    formulas: Sequence[tuple[str, bool]] = ()
    # The answers to a question, and the step to which each leads.
    choices: Sequence[tuple[str, int]] = ()
    traceback: str = ""


# In a glimpse, every step but one.
BLANK = Step()


@dataclass(frozen=True)
class LogRow:
    step: int
    text: str


@dataclass(frozen=True)
class Inside:
    """A call that can be stepped into from the steps `first` to `last`. Stepping out leads to `last`.

    Its scene is built when it is needed. Within a scene, equal keys mean equal scenes.
    """

    key: str
    title: str
    first: int
    last: int
    build: Callable[[], "Scene"]


@dataclass
class Scene:
    """With a single step it is a still figure, and the player shows no transport.

    Without panels it is only a message, and the offer of its insides.
    """

    panels: list[Panel]
    steps: list[Step] = field(default_factory=lambda: [Step()])
    code: Sequence[str] = ()
    footnote: str = ""
    picture: Panel | None = None
    log: Sequence[LogRow] = ()
    # Words for the legend that replace a style's own; "" leaves the style out.
    legend: dict[str, str] = field(default_factory=dict)
    # Where the code is a user's source, each line's number in its file; 0 for a heading.
    line_numbers: Sequence[int] = ()
    # Its name in the call stack.
    title: str = ""
    insides: Sequence[Inside] = ()
    # The number that a link gives each step, where that is not its own.
    link_numbers: Sequence[int] = ()
    # Above the plot: sliders, named figures, and a few words.
    sliders: Sequence[Slider] = ()
    facts: Sequence[tuple[str, str]] = ()
    remark: str = ""
    # Among a lesson's words: a header, and rows.
    table: Sequence[Sequence[str]] = ()
    # What the viewer has set. A move starts from these, and letting go hands them to the page.
    values: Mapping[str, str] = field(default_factory=dict)
    # A trial shows what would happen. The page does not take it over, and the viewer can take it back.
    trial: bool = False
    # A glimpse holds only the one step that a drag shows.
    is_glimpse: bool = False
    # A proof speaks of all points, so the viewer cannot hide those that no query has revealed.
    all_known: bool = False


def shortened(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"
