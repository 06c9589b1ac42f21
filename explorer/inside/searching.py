"""A binary search, replayed from its recorded answers: the interval, and the rule that halves it."""

from dataclasses import replace
from fractions import Fraction

from explorer.marks.shapes import Axis, Mark, Panel, Scene
from explorer.scenes.frame import Frame, as_written, symbol
from explorer.scenes.narration import Narrator
from explorer.scenes.regions import proven_bounds
from explorer.scenes.review import counted
from explorer.scenes.timeline import Drawing
from oneexact_core.checking.answers import budget_symbol
from oneexact_core.oracles.access import Access
from oneexact_core.oracles.reductions import BINARY_SEARCH, binary_search
from oneexact_core.runs.results import Result
from oneexact_core.space.events import Answer, Ask, Assign, Branch, Event
from oneexact_core.space.legality import allowed_budgets
from oneexact_core.space.objectives import Solution
from oneexact_core.space.problem import Problem
from oneexact_core.space.subproblems import Budgets, Call, Query, Subproblem

_NAMED_ROWS = 16


def _searched(call: Call) -> Query:
    """Exact inner queries answer the exact query, which is a right answer to a looser one."""
    if not call.inner[0].query.subproblem.is_exact:
        return call.query
    exact = Subproblem.CONSTRAINED_2 if call.query.subproblem.goal else Subproblem.CONSTRAINED_1
    return Query(exact, call.query.budgets)


def replayed_search(problem: Problem, call: Call) -> tuple[Event, ...]:
    """The search's events, with its queries. Empty unless it asks and answers just what was recorded."""
    extents, recorded = Access(problem, {}).ranges, list(reversed(call.inner))
    goals = {call.query.subproblem.goal, call.inner[0].query.subproblem.goal}
    if extents is None or len(extents) != 2 or goals != {0, 1}:
        return ()
    events: list[Event] = []

    def inner(budgets: Budgets, delta: Fraction) -> Solution | None:
        if not recorded or recorded[-1].query.budgets != budgets:
            raise LookupError
        line, name = (2, "best") if len(recorded) == len(call.inner) else (8, "y")
        events.extend([Ask(line, recorded[-1].query), Answer(line, recorded[-1], name)])
        return recorded.pop().answer

    steps = binary_search(inner, _searched(call), problem.objectives, extents)
    try:
        while True:
            events.append(next(steps))
    except StopIteration as end:
        return tuple(events) if end.value == call.answer and not recorded else ()
    except LookupError:
        return ()


class Search:
    """The words and the picture of one search."""

    def __init__(self, problem: Problem, call: Call) -> None:
        self._objectives, self._call, self._query = as_written(problem.objectives), call, _searched(call)
        self._goal = self._query.subproblem.goal or 0
        self._unit = (problem.extents() or ())[self._goal].resolution
        self._allowed = allowed_budgets(self._objectives, self._query)
        proven = proven_bounds(problem, self._query)
        self._proven = {position: bound for position, bound in proven.items() if position != self._goal}
        self._refuted = proven
        self._inner = call.inner[0].query.subproblem.value

    def code(self) -> tuple[str, ...]:
        kind = self._query.subproblem
        limit = "(1+δ)S" if kind is Subproblem.DUAL_RESTRICT else budget_symbol(kind)
        fits = {f"fits_{name}": f"{symbol(1 - self._goal)}({name}) ≤ {limit}" for name in ("best", "y")}
        near = f" or {symbol(self._goal)}(best) ≤ (1+δ)low" if kind is Subproblem.RESTRICT_2 else ""
        names = {"goal": symbol(self._goal), "inner": self._inner, "done": f"high ≤ low{near}"}
        return tuple(line.format(**names, **fits) for line in BINARY_SEARCH)

    def show(self, scene: Scene, run: Result, frame: Frame, narrator: Narrator) -> None:
        """Adds the interval to the plane, a panel of all intervals so far, and the reasons."""
        goal, plane, bars = self._goal, Drawing(), Drawing()
        ends: dict[str, Fraction] = {}
        answer: Solution | None = None
        counts: list[int] = []
        for number, (event, step) in enumerate(zip(run.events, scene.steps[1:], strict=False), 1):
            if isinstance(event, Answer):
                answer = event.call.answer
            elif isinstance(event, Assign):
                # Line 10 sets both best and high.
                ends |= (
                    {event.name: event.value} if isinstance(event.value, Fraction) else {"high": ends["mid"]}
                )
            step.variables = [v for v in step.variables if v[0] not in ends]
            step.variables += [(name, *narrator.texts(value)) for name, value in ends.items()]
            step.say = self._words(event, ends, answer, narrator) or step.say
            if isinstance(event, Assign) and "high" in ends:
                span = frame.box({goal: (ends["low"], ends["high"])})
                if event.name != "mid":
                    plane.put("interval", number, Mark("box", "interval", span))
                if event.line in (1, 10, 11):
                    counts.append(0)
                counts[-1] = self._count(ends)
                self._bar(bars, number, len(counts), frame, ends, probe=event.name == "mid")
        # What each inner answer proves is true too, but only what lies before `low` is used.
        marks = [mark for mark in scene.panels[0].marks if mark.style not in ("empty", "asked", "flag")]
        marks += [*plane.marks(), *self._ruled_out(run, frame)]
        scene.panels[0].marks = marks
        scene.panels.append(
            Panel(self._axes(frame, run, counts), bars.marks(), "The interval, query by query")
        )
        scene.picture, scene.steps[-1].line = None, 6 if self._call.answer else 3
        scene.steps[-1].variables = scene.steps[-2].variables
        scene.steps[0].say = (
            f"Wanted: the best {self._objectives[goal].name} with {self._budget(narrator)}. {self._inner} "
            f"answers only the other way round, so search for the tightest budget on "
            f"{self._objectives[goal].name} that still gives {narrator.bounds(self._allowed)}."
        )

    def _budget(self, narrator: Narrator) -> str:
        return narrator.bounds(self._proven)

    def _count(self, ends: dict[str, Fraction]) -> int:
        steps = self._objectives[self._goal].sign * (ends["high"] - ends["low"]) / self._unit
        return max(1, int(steps) + 1)

    def _words(
        self, event: Event, ends: dict[str, Fraction], answer: Solution | None, narrator: Narrator
    ) -> str:
        """Empty for a query and its answer, which are told as in any run."""
        if not isinstance(event, Assign | Branch):
            return ""
        objective, other = self._objectives[self._goal], self._objectives[1 - self._goal]
        goal, limit, budget = objective.name, narrator.bounds(self._allowed), self._budget(narrator)
        low, high, mid = (narrator.number(ends[n]) if n in ends else "" for n in ("low", "high", "mid"))
        if not high:
            return f"low starts at {low}: no solution has a better {goal}."
        left = counted(self._count(ends), "value")
        has = f"has {other.name} = {narrator.number(answer.values[1 - self._goal])}" if answer else "is NO"
        sides = (("left", "right"), ("down", "up"))[self._goal]
        better, worse = sides[::-1] if objective.maximize else sides
        if isinstance(event, Branch) and event.line == 3:
            if event.holds:
                wanted = narrator.bounds(self._refuted)
                return f"Even with the loosest budget the answer {has}, so nothing has {wanted}."
            return f"The answer {has}, which meets {limit}, so it is the best so far."
        if isinstance(event, Branch):
            if self._count(ends) > 1:
                return f"best is within 1+δ of low = {low}, and nothing with {budget} beats low: good enough."
            return f"The interval has closed. Nothing with {budget} has a better {goal} than {low}."
        return {
            1: f"high starts at {high}, the worst {goal} that matters. That leaves {left} to search among.",
            5: f"best itself has {goal} = {high}, so high moves there without a query. That leaves {left}.",
            7: f"Try {mid}, halfway between low = {low} and high = {high}.",
            10: f"Go {better}: the answer {has}, which meets {limit}. It becomes best, and high becomes "
            f"{high}. That leaves {left}.",
            11: f"Go {worse}: the answer {has}, so it misses {limit}. "
            f"Then nothing with {budget} has {goal} = "
            f"{mid} or better, and low becomes {low}. That leaves {left}.",
        }[event.line]

    def _bar(
        self, bars: Drawing, step: int, row: int, frame: Frame, ends: dict[str, Fraction], probe: bool
    ) -> None:
        def at(name: str) -> tuple[float, float]:
            return frame.at(self._goal, ends[name]), -row

        if probe:
            bars.add(step, Mark("points", "answer", [at("mid")]))
            return
        span = [at("low"), at("high") if self._count(ends) > 1 else at("low")]
        # The dots keep an interval in sight when it is narrower than a pixel.
        bars.put(row, step, Mark("segments", "bar", span), Mark("points", "bar", span))
        if len(self._call.inner) <= _NAMED_ROWS:
            bars.put((row, "count"), step, Mark("text", "place", [max(span)], [f"{self._count(ends):,}"]))

    def _axes(self, frame: Frame, run: Result, counts: list[int]) -> list[Axis]:
        low, high = sorted(
            frame.at(self._goal, e.value)
            for e in run.events[:2]
            if isinstance(e, Assign) and isinstance(e.value, Fraction)
        )
        across = replace(
            frame.axes[self._goal],
            low=low,
            high=high + (high - low) / 8,
            log=False,
            least_positive=None,
            group="",
        )
        return [across, Axis(low=-len(counts) - 0.3, high=-0.7, hidden=True)]

    def _ruled_out(self, run: Result, frame: Frame) -> list[Mark]:
        """Nothing within the budget comes before `low`, and nothing at all if the search ends in NO."""
        bounds, drawing = self._proven, Drawing()
        for step, event in enumerate(run.events, 1):
            match event:
                case Assign(name="low", value=Fraction() as low):
                    drawing.put("empty", step, Mark("box", "empty", frame.within(bounds | {self._goal: low})))
                case Branch(line=3, holds=True):
                    drawing.put("empty", step, Mark("box", "empty", frame.within(self._refuted)))
        return drawing.marks()
