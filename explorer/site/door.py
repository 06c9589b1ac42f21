"""What a newcomer sees first, in the app and on the course's pages: one finished answer, with ε to drag."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cache

from explorer.marks.shapes import Grip, Mark, Panel, Scene, Slider, Step
from explorer.player.figure import Figure, Values
from explorer.player.payload import to_json
from explorer.scenes.frame import Frame
from explorer.scenes.handles import stops
from explorer.scenes.points import Cloud, anchors, dot_pen
from explorer.work.recipes import Shipped, problem_of
from oneexact_core.runs.running import Settings, run
from oneexact_core.space.exact import exact_text
from oneexact_core.support.errors import InputError

WELCOME = (
    '<div class="door"><h1>oneexact</h1><p class="door-claim">A short list that stands in for every '
    "option.</p><p>For any solution, a <b>one-exact ε-Pareto set</b> has one that is at least as good in the "
    "first objective, and worse by at most a factor 1+ε in the others.</p></div>"
)
STYLE = """
.door h1 { margin: 0; padding: 0 !important; font-size: 2.8rem; line-height: 1.1; }
.door p { margin: 0.6rem 0; font-size: 1.05rem; line-height: 1.4; }
.door .door-claim { font-size: 1.4rem; font-weight: 600; line-height: 1.25; }
body .ox .ox-toolbar { display: none; }
body .ox .ox-strip { order: 1; justify-content: center; font-size: 1.15em; }
body .ox .ox-panel figcaption { height: auto; font-size: clamp(1.3em, 2.2vw, 2em); white-space: normal; }
"""
_START, _STOPS = "0.25", stops("0.02", "1", "0.01")


@dataclass(frozen=True)
class DoorFigure(Figure):
    def scene(self, values: Values) -> Scene:
        chosen = {"eps": _START, **values}
        if len(chosen) > 1 or chosen["eps"] not in _STOPS:
            raise InputError(f"Only ε can be set, from {_STOPS[0]} to {_STOPS[-1]}.")
        eps = Fraction(chosen["eps"])
        result = run(problem_of(Shipped("freight")), Settings(eps, "greedy"), endured=())
        cloud, kept = Cloud.of(result), result.points
        frame = Frame.around_points(result.problem.objectives, cloud.values)
        for axis, title in zip(frame.axes, ("price", "hours on the way"), strict=True):
            axis.title = title
        names, pen = [result.problem.caption(x) for x in kept], dot_pen(frame)
        marks = [Mark("box", "covered", frame.reach(x.values, result.tolerance)) for x in kept]
        marks += [cloud.mark(frame), *(pen("kept", x.values, n) for x, n in zip(kept, names, strict=True))]
        marks.append(Mark("text", "name", [frame.place(x.values) for x in kept], names))
        # The cheapest offer is in every set, so its edge stays under the hand.
        price, hours = min(cloud.values)
        edges = [float(hours / (1 + Fraction(stop))) for stop in _STOPS]
        grip = Grip("eps", "Tolerance ε", "ε", edges[_STOPS.index(chosen["eps"])], 1, edges, 0.92)
        marks.append(Mark("segments", "reach", frame.box({0: (price, None), 1: (hours / (1 + eps),) * 2})))
        title = f"{len(cloud.values)} offers, and these {len(kept)} stand in for all"
        say = (
            "Point at any freight offer. One of the blue ones costs no more, and takes at most "
            f"{exact_text(100 * eps)} % longer. No shorter list can say that."
        )
        return Scene(
            [Panel(frame.axes, marks, title, anchors=anchors(result, frame), grips=[grip])],
            [Step(say)],
            legend={"kept": "on the list", "cloud": "offer", "covered": "stood in for"},
            sliders=[Slider("eps", "Tolerance ε", chosen["eps"], _STOPS)],
            values=values,
        )


@cache
def opening_scene() -> str:
    return to_json(DoorFigure().scene({}))
