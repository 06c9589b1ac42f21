"""Figures without a server: a scene for each position of the sliders, as far as there is room."""

import math
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from explorer.marks.shapes import Scene, Slider
from explorer.player.figure import Figure, Values
from explorer.player.stored import MOST_SCENES, stored_insides, stored_positions, stored_scene
from oneexact_core.support import clock

_FEWEST_STOPS = 3
_INSIDE_BYTES, _INSIDE_SECONDS = 40_000, 0.15


@dataclass(frozen=True)
class Room:
    """For the positions of all figures together. The seconds are the processor's."""

    size: int = 19_000_000
    seconds: float = 70


@dataclass(frozen=True)
class Thinned(Figure):
    """A figure whose sliders, and the knobs that move them, have only these stops."""

    whole: Figure
    stops: Mapping[str, Sequence[str]]

    def scene(self, values: Values) -> Scene:
        return self.thinned(self.whole.scene(values))

    def thinned(self, scene: Scene) -> Scene:
        kept = {s.name: [s.stops.index(stop) for stop in self.stops[s.name]] for s in scene.sliders}
        panels = [
            replace(panel, grips=[replace(g, places=[g.places[i] for i in kept[g.name]]) for g in grips])
            for panel in scene.panels
            for grips in [[grip for grip in panel.grips if grip.places and grip.name in kept]]
        ]
        return replace(
            scene, panels=panels, sliders=[replace(s, stops=self.stops[s.name]) for s in scene.sliders]
        )


def thinned_stops(sliders: Sequence[Slider], most: float) -> dict[str, list[str]]:
    """Evenly spaced stops with at most so many positions together. The ends, start and named ones stay."""

    def spaced(slider: Slider, stride: int) -> list[str]:
        start, fixed = slider.stops.index(slider.value), {slider.stops[0], slider.stops[-1], *slider.named}
        return [stop for i, stop in enumerate(slider.stops) if (i - start) % stride == 0 or stop in fixed]

    strides = dict.fromkeys((slider.name for slider in sliders), 1)
    while True:
        stops = {slider.name: spaced(slider, strides[slider.name]) for slider in sliders}
        counts = {name: len(each) for name, each in stops.items()}
        spare = [s.name for s in sliders if counts[s.name] > _FEWEST_STOPS + len(s.named)]
        if math.prod(counts.values()) <= most or not spare:
            return stops
        strides[max(spare, key=counts.__getitem__)] += 1


class _Sampled(Figure):
    """Keeps the few scenes by which a figure is judged, since each of them is needed again."""

    def __init__(self, whole: Figure) -> None:
        self.whole, self.is_sampling = whole, True
        self._scenes: dict[frozenset[tuple[str, str]], Scene] = {}

    def scene(self, values: Values) -> Scene:
        scene = self._scenes.get(key := frozenset(values.items())) or self.whole.scene(values)
        if self.is_sampling:
            self._scenes[key] = scene
        return scene


class _Candidate:
    """`cost` is the share of the room that one position takes, judged by the start and both ends."""

    def __init__(self, figure: Figure, options: Mapping[str, object], room: Room) -> None:
        self.figure, self.options, self.scene = _Sampled(figure), options, figure.scene({})
        at, sliders = options.get("at"), self.scene.sliders
        self.entered = at[0] if isinstance(at, list) and len(at) > 1 else None
        self.positions = min(math.prod(len(slider.stops) for slider in sliders), MOST_SCENES)
        start, size = time.process_time(), 0
        samples = [[s.value for s in sliders]] + [[s.stops[end] for s in sliders] for end in (0, -1)]
        for sample in samples:
            fixed = [replace(s, value=stop, stops=[stop]) for s, stop in zip(sliders, sample, strict=True)]
            size += sum(map(len, stored_positions(self.figure, self.scene, fixed, self.entered).values()))
        self.figure.is_sampling = False
        self.cost = max(size / room.size, (time.process_time() - start) / room.seconds, 1e-9) / len(samples)

    def stored(self, share: float) -> dict[str, Any]:
        stops = thinned_stops(self.scene.sliders, min(share / self.cost, MOST_SCENES))
        figure = Thinned(self.figure, stops)
        scene = figure.thinned(self.scene)
        replies = stored_scene(scene) | stored_insides(scene, 2, _INSIDE_BYTES, _INSIDE_SECONDS)
        replies |= stored_positions(figure, scene, scene.sliders, self.entered)
        is_thinned = math.prod(map(len, stops.values())) < math.prod(len(s.stops) for s in self.scene.sliders)
        options = {**self.options, "stored": replies, "movable": list(stops)}
        return {
            "options": options,
            "stops": stops,
            "thinned": is_thinned,
            "hasPoints": any(p.movable for p in scene.panels),
        }


def precomputed(figures: Sequence[tuple[Figure, Mapping[str, object]]], room: Room) -> list[dict[str, Any]]:
    """For each figure and its options, what a page needs. Small figures leave their share to the others."""
    candidates = [_Candidate(figure, options, room) for figure, options in figures]
    left, shares = 1.0, {}
    for done, each in enumerate(sorted(candidates, key=lambda each: each.cost * each.positions)):
        shares[each] = left / (len(candidates) - done)
        left -= min(shares[each], each.cost * each.positions)
    stored = []
    for number, each in enumerate(candidates, 1):
        clock.report(f"Figure {number} of {len(candidates)}")
        stored.append(each.stored(shares[each]))
    return stored
