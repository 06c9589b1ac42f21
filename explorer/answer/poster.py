"""A chart laid out as a still figure."""

import textwrap
from collections.abc import Iterable, Sequence

import numpy as np

from explorer.answer import placing
from explorer.answer.chart import Chart, Floats, Scale
from explorer.answer.colours import of_style
from explorer.answer.maps import MOST_NUMBERED, Network, own_stretches
from explorer.answer.paper import FAINT, INK, Dots, Line, Pane, Poster, Ruler, Words, pane_size
from explorer.answer.words import headline
from explorer.scenes.frame import tip

_MOST_NAMED_LINES, _MOST_THREADS = 22, 1200
_PADDING = 0.06
_SUBTITLE_LETTERS = 140


def poster_of(chart: Chart, most_dots: int) -> Poster:
    result = chart.result
    size = pane_size(2 if chart.has_routes else 1)
    panes = [_parallel(chart, *size) if chart.parallel else _plane(chart, most_dots, *size)]
    if chart.network and chart.has_routes:
        panes.append(_map(chart, chart.network, *size))
    title = " · ".join(
        filter(
            None, (headline(result, bool(result.guarantee) and -1 not in chart.stand_in), result.problem.name)
        )
    )
    return Poster(title, textwrap.wrap(_promise(chart), _SUBTITLE_LETTERS), panes, size)


def _promise(chart: Chart) -> str:
    result, missed = chart.result, int((chart.stand_in < 0).sum())
    if result.stopped:
        return result.partial_words
    if missed:
        return f"It does not cover every solution {result.tolerance}."
    if result.guarantee or not chart.is_table:
        return result.guarantee or "No guarantee holds for this set."
    return f"Compared with every row, it covers each {result.tolerance}."


def _ruler(scale: Scale) -> Ruler:
    title = f"{scale.name} ({scale.remark})"
    if scale.log:
        margin = min(scale.high**_PADDING / scale.low**_PADDING, 100)
        return Ruler(scale.low / margin, scale.high * margin, title, log=True)
    margin = _PADDING * (scale.high - scale.low or abs(scale.high) or 1)
    return Ruler(scale.low - margin, scale.high + margin, title)


def _joined(lines: Iterable[Floats]) -> Floats:
    gap = np.full((1, 2), np.nan)
    return np.concatenate([np.empty((0, 2)), *(part for line in lines for part in (line, gap))])


def _discs(chart: Chart, at: Floats, which: Sequence[int], name: str = "") -> Dots:
    result, numbered = chart.result, len(chart.chosen) <= MOST_NUMBERED
    return Dots(
        at,
        [chart.colours[i][0] for i in which],
        15 if numbered else 6,
        name=name,
        numbers=[str(i + 1) for i in which] if numbered else (),
        tips=[tip(chart.labels[i], result.problem.objectives, result.points[i].values) for i in which],
    )


def _plane(chart: Chart, most_dots: int, width: float, height: float) -> Pane:
    pane = Pane(*map(_ruler, chart.scales[:2]))  # type: ignore[arg-type]
    if len(chart.scales) == 2 and len(chart.chosen):
        region = _covered_region(chart, pane)
        pane.items.append(Line(region, of_style("covered")[0], 0, 0.16, "covered", filled=True))
    rows = chart.thinned(most_dots)
    if chart.continuous:
        pane.items.append(Line(chart.crowd, FAINT, 2, name=chart.crowd_name))
    groups = (
        (rows[chart.stand_in[rows] >= 0], "cloud", chart.crowd_name),
        (rows[chart.stand_in[rows] < 0], "witness", "not covered"),
    )
    for group, style, name in () if chart.continuous else groups:
        if len(group):
            size, opacity = (
                (4.5, 0.6) if len(rows) < 1000 else (3, 0.45) if len(rows) < 10_000 else (1.6, 0.4)
            )
            tips = _tips(chart, group) if len(group) <= 10_000 else []
            pane.items.append(
                Dots(chart.crowd[group, :2], [of_style(style)[0]], size, opacity, name, tips=tips)
            )
    pane.items.append(_discs(chart, chart.chosen[:, :2], range(len(chart.chosen)), "chosen"))
    if len(chart.chosen) > MOST_NUMBERED:
        return pane

    def in_print(at: Floats) -> Floats:
        return np.column_stack([pane.x.share(at[:, 0]) * width, pane.y.share(at[:, 1]) * height])

    names = chart.names
    if len(chart.scales) == 3:
        third = chart.scales[2]
        names = [
            f"{n} · {third.objective.name} {third.text(v)}"
            for n, v in zip(names, chart.chosen[:, 2], strict=True)
        ]
    ways = placing.beside(
        in_print(chart.chosen), names, in_print(chart.crowd[chart.thinned(3000)]), width, height
    )
    pane.items += [
        Words((at[0], at[1]), n, way) for at, n, way in zip(chart.chosen, names, ways, strict=True) if way
    ]
    return pane


def _tips(chart: Chart, rows: Iterable[int]) -> list[str]:
    return [
        tip(chart.crowd_labels[row], chart.table.objectives, chart.table.solution(row).values)
        + (f"\nstand-in: {chart.labels[chart.stand_in[row]]}" if chart.stand_in[row] >= 0 else "")
        for row in rows
    ]


def _covered_region(chart: Chart, pane: Pane) -> Floats:
    """The staircase around all that the chosen points cover. They come best first in the first objective."""
    x, y = (scale.objective for scale in chart.scales)
    far_x, far_y = (pane.x.low if x.maximize else pane.x.high), (pane.y.low if y.maximize else pane.y.high)
    corners, level = [], far_y
    for across, up in chart.reach.clip((pane.x.low, pane.y.low), (pane.x.high, pane.y.high)):
        corners += [(across, level), (across, level := max(level, up) if y.maximize else min(level, up))]
    return np.array([*corners, (far_x, level), (far_x, far_y)])


def _parallel(chart: Chart, width: float, height: float) -> Pane:
    count, size = len(chart.scales), len(chart.chosen)
    named = 0 < size <= _MOST_NAMED_LINES
    room = 50 + max(map(placing.width_of, chart.names)) if named else 30
    step = (width - room - 45) / max(count - 1, 1)
    pane = Pane(Ruler(-room / step, (width - room) / step), Ruler(-0.1, 1.16))

    def threads(points: Floats) -> list[Floats]:
        heights = np.column_stack([scale.share(points[:, i]) for i, scale in enumerate(chart.scales)])
        return [np.column_stack([np.arange(count), row]) for row in heights]

    if len(rows := chart.thinned(_MOST_THREADS)):
        opacity = float(np.clip(25 / len(rows), 0.08, 0.3))
        pane.items.append(Line(_joined(threads(chart.crowd[rows])), FAINT, 0.6, opacity, chart.crowd_name))
    pane.items.append(Line(_joined(np.array([(i, 0), (i, 1)]) for i in range(count)), INK, 0.8))
    lines = threads(chart.chosen)
    pane.items += [Line(line, colour[0], 2) for line, colour in zip(lines, chart.colours, strict=True)]
    stops = _discs(chart, np.concatenate([np.empty((0, 2)), *lines]), np.repeat(range(size), count).tolist())
    pane.items.append(Dots(stops.at, stops.colours, 5.5, tips=stops.tips))
    for i, scale in enumerate(chart.scales):
        best, worst = (scale.high, scale.low) if scale.objective.maximize else (scale.low, scale.high)
        pane.items += [
            Words(
                (i, 1),
                textwrap.shorten(scale.name, max(8, int(step / 6)), placeholder="…"),
                (0, 39),
                bold=True,
            ),
            Words((i, 1), scale.allowance, (0, 25), FAINT),
            Words((i, 1), scale.text(worst), (0, 10)),
            Words((i, 0), scale.text(best), (0, -11)),
            Words((i, 0), "best", (0, -24), FAINT),
        ]
    if named:
        starts = np.array([line[0] for line in lines])
        tags = np.column_stack([np.full(size, -32 / step), placing.spread(starts[:, 1], 16 * 1.26 / height)])
        pane.items += [
            Line(np.array(ends), c[0], 0.8) for *ends, c in zip(tags, starts, chart.colours, strict=True)
        ]
        pane.items.append(_discs(chart, tags, range(size)))
        pane.items += [Words((x, y), name, (-12, 0)) for (x, y), name in zip(tags, chart.names, strict=True)]
    return pane


def _map(chart: Chart, network: Network, width: float, height: float) -> Pane:
    places = network.places
    shown = places[[*network.ends, *(node for runs in chart.routes for run in runs for node in run)]]
    middle = (shown.min(axis=0) + shown.max(axis=0)) / 2
    unit = 1.25 * max(np.ptp(shown, axis=0) / (width, height)) or max(np.ptp(places, axis=0)) / width or 1
    low, high = middle - unit * np.array([width, height]) / 2, middle + unit * np.array([width, height]) / 2
    pane = Pane(Ruler(low[0], high[0]), Ruler(low[1], high[1]), same_scale=True)
    streets = places[network.edges]
    in_view = ((streets.max(axis=1) >= low) & (streets.min(axis=1) <= high)).all(axis=1)
    pane.items.append(Line(_joined(streets[in_view]), of_style("backdrop")[0], 0.6, 0.7))
    # Narrower routes lie on wider ones, so that a shared street shows all who take it.
    widths = np.linspace(min(1.2 + 0.9 * len(chart.routes), 7.5), 1.6, len(chart.routes))
    for runs, colour, thick in zip(chart.routes, chart.colours, widths, strict=True):
        pane.items.append(Line(_joined(places[run] for run in runs), colour[0], thick))
    spots = {i: node for i, node in enumerate(own_stretches(network, chart.routes)) if node is not None}
    pane.items.append(_discs(chart, places[list(spots.values())], list(spots)))
    pane.items.append(Dots(places[list(network.ends)], [INK], 10))
    pane.items += [Words(tuple(places[end]), network.names[end], (0, 14), bold=True) for end in network.ends]
    return pane
