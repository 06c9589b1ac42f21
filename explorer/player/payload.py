"""A scene as the JSON that the scripts read: one layer for each style and shape."""

import json
import math
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from typing import Any

from explorer.marks.shapes import BLANK, Axis, Mark, Panel, Scene, Step
from explorer.marks.styles import PLOT, STYLES
from oneexact_core.space.exact import exact_text, log, short

_MARGIN = 0.05
_ZERO_GAP = 0.1


def to_json(scene: Scene) -> str:
    used = {mark.style for panel in (*scene.panels, scene.picture) if panel for mark in panel.marks}
    styles = {name: dict(vars(style)) for name, style in STYLES.items() if name in used}
    for name in styles.keys() & scene.legend.keys():
        styles[name]["legend"] = scene.legend[name]
    for style in styles.values():
        style["hidden"] &= not scene.all_known
    document = {
        "panels": [_panel(panel) for panel in scene.panels],
        "picture": scene.picture and _panel(scene.picture),
        "steps": [_step(step) for step in scene.steps],
        "code": scene.code,
        "lineNumbers": scene.line_numbers,
        "footnote": scene.footnote,
        "log": [vars(row) for row in scene.log],
        "title": scene.title,
        "insides": [
            {"key": i.key, "title": i.title, "first": i.first, "last": i.last} for i in scene.insides
        ],
        "linkNumbers": scene.link_numbers,
        "sliders": [vars(slider) for slider in scene.sliders],
        "facts": scene.facts,
        "table": scene.table,
        "remark": scene.remark,
        "values": scene.values,
        "trial": scene.trial,
        "isGlimpse": scene.is_glimpse,
        "styles": styles,
        "plot": PLOT,
    }
    return json.dumps(document, separators=(",", ":"), allow_nan=False)


def _step(step: Step) -> dict[str, Any] | None:
    """A glimpse's blank steps take no room."""
    return (
        None
        if step is BLANK
        else vars(step) | {"tags": sorted(step.tags), "quiz": step.quiz and vars(step.quiz)}
    )


def _panel(panel: Panel) -> dict[str, Any]:
    order = {name: rank for rank, name in enumerate(STYLES)}
    groups: dict[tuple[str, str], list[Mark]] = {}
    for mark in sorted(panel.marks, key=lambda mark: order[mark.style]):
        if len(mark.at):
            groups.setdefault((mark.style, "segments" if mark.shape == "line" else mark.shape), []).append(
                mark
            )
    return {
        "title": panel.title,
        "axes": [_axis(axis) for axis in panel.axes],
        "sameScale": panel.same_scale,
        "link": panel.link,
        "anchors": panel.anchors,
        "grips": [vars(grip) for grip in panel.grips],
        "movable": panel.movable,
        "layers": [_layer(style, shape, marks) for (style, shape), marks in groups.items()],
    }


def _layer(style: str, shape: str, marks: Sequence[Mark]) -> dict[str, Any]:
    """An item is one position, or two for boxes and segments. A span is [first item, end, start, stop]."""
    size = 2 if shape in ("box", "segments") else 1
    positions: list[Any] = []
    texts: list[str] = []
    spans = []
    for mark in marks:
        first = len(positions) // size
        positions += (
            [end for piece in pairwise(mark.at) for end in piece] if mark.shape == "line" else mark.at
        )
        if mark.texts:
            texts += [""] * (first - len(texts)) + list(mark.texts)
        spans.append([first, len(positions) // size, mark.start, mark.stop])
    covered_by = [anchor for mark in marks for anchor in mark.covered_by]
    return {
        "style": style,
        "shape": shape,
        "at": positions,
        "texts": texts,
        "spans": spans,
        "coveredBy": covered_by,
    }


def _axis(axis: Axis) -> dict[str, Any]:
    span = axis.high - axis.low or abs(axis.high) or 1
    least = axis.least_positive or (axis.low if axis.log else 0)
    return {
        "title": axis.title,
        "hidden": axis.hidden,
        "group": axis.group,
        "offset": exact_text(axis.offset),
        "log": axis.log,
        "linear": {"range": [axis.low - _MARGIN * span, axis.high + _MARGIN * span], "ticks": axis.ticks},
        "logarithmic": _log_scale(least, axis.high, has_zero=axis.low <= 0) if least > 0 else None,
    }


def _log_scale(least: float, high: float, has_zero: bool) -> dict[str, Any]:
    """Zero is drawn at `zero`, and values between it and `floor` at `floor`. Ranges are in log10."""
    bottom, top = math.log10(least), math.log10(max(high, least))
    span = top - bottom or 1
    margin = _MARGIN * span
    ticks = _log_ticks(bottom - (0 if has_zero else margin), top + margin)
    if not has_zero:
        return {"range": [bottom - margin, top + margin], "ticks": ticks, "zero": None, "floor": 0}
    zero = max(bottom - _ZERO_GAP * span, -320)
    return {
        "range": [zero - margin, top + margin],
        "ticks": [(10**zero, "0"), *(ticks or [(least, short(least, 3))])],
        "zero": 10**zero,
        "floor": 10 ** ((zero + bottom) / 2),
    }


@lru_cache(maxsize=64)
def _log_ticks(bottom: float, top: float) -> list[tuple[float, str]]:
    """Round numbers, about evenly spread. Plotly's own are good only within a short range."""
    span = top - bottom
    if span < 0.5:
        return []
    leads = ("1", "1.5", "2", "3", "5", "7") if span < 1.3 else ("1", "2", "5") if span < 3 else ("1",)
    powers = range(math.floor(bottom), min(math.ceil(top), 307) + 1, max(1, round(span / 6)))
    values = [Fraction(lead) * Fraction(10) ** power for power in powers for lead in leads]
    inside = [value for value in values if bottom - 1e-9 <= log(value) / math.log(10) <= top]
    return [
        (
            float(v),
            f"{int(v):,}" if 1000 <= v < 10**6 else f"{float(v):g}".replace("e+0", "e+").replace("e+", "e"),
        )
        for v in inside
    ]
