"""One sentence for each step: what happened and why, with the run's own numbers."""

from collections.abc import Mapping
from fractions import Fraction

from explorer.marks.shapes import Quiz, shortened
from explorer.scenes.frame import as_written
from explorer.scenes.numerals import Numerals
from explorer.scenes.reasons import as_descent, reason_for, steps_named
from explorer.scenes.regions import proven_bounds
from explorer.scenes.terms import began_as_descent, has_amount, statement, whole
from oneexact_core.checking.answers import budget_symbol
from oneexact_core.runs.results import Result
from oneexact_core.space.events import Answer, Ask, Assign, Branch, Discard, Event, Keep, Note, Stripes, Visit
from oneexact_core.space.exact import exact_text, short
from oneexact_core.space.legality import allowed_budgets, goal_slack
from oneexact_core.space.objectives import Solution, Values
from oneexact_core.space.subproblems import Call, Query, Subproblem

_LONGEST_LABEL = 44

Value = Fraction | Solution | Values | None


class Narrator:
    """Follows a run event by event, keeping its variables."""

    def __init__(self, result: Result) -> None:
        self._result, self._objectives = result, as_written(result.problem.objectives)
        self._final = {point.values for point in result.points}
        self.number = Numerals.of(result).text
        self._values: dict[str, Value] = {}
        self._shown: dict[str, tuple[str, str, str]] = {}
        self._captions: dict[Solution, str] = {}
        if result.tolerance.takes_eps and not result.size_limit:
            self._set("ε", result.eps)
        for leeway in result.within:
            name = f"ε of {leeway.objective.name}" if leeway.relative else f"± {leeway.objective.name}"
            self._set(name, leeway.size)
        self._kept: set[Solution] = set()
        self._quizzed: set[Values] = set()
        self._whole, self._has_amount, self._refused = whole(result), has_amount(result), False
        self._steps_name, self._is_descending = steps_named(result.method), began_as_descent(result)
        self.queries = 0

    def follow(self, event: Event) -> None:
        match event:
            case Assign(name=name, value=value):
                self._set(name, value)
            case Ask(query=query):
                self.queries += 1
                self._is_descending &= not event.line
                self._set(budget_symbol(query.subproblem), query.budgets)
            case Answer(call=call, name=name):
                self._set(name, call.answer)
                self._refused = call.answer is None
            case Visit(found=found):
                self._set("x", found)
            case Keep(solution=solution):
                self._kept.add(solution)
                self._set("x", solution)
            case Discard(solution=solution, by=by):
                self._kept.discard(solution)
                if by and self._values.get("next") == by:
                    self._set("x", by)

    def _set(self, name: str, value: Value) -> None:
        self._values[name] = value
        self._shown.pop(name, None)

    def texts(self, value: Value) -> tuple[str, str]:
        """A variable's value for reading, and exactly."""
        if value is None:
            return "NO", "no solution"
        numbers = (
            value.values if isinstance(value, Solution) else value if isinstance(value, tuple) else (value,)
        )
        shown, exact = ", ".join(map(self.number, numbers)), ", ".join(map(exact_text, numbers))
        return (shown, exact) if len(numbers) == 1 else (f"({shown})", f"({exact})")

    def variables(self) -> list[tuple[str, str, str]]:
        # Written only when asked for, since a drag tells one step of many.
        for name in self._values.keys() - self._shown.keys():
            self._shown[name] = name, *self.texts(self._values[name])
        return [
            *map(self._shown.__getitem__, self._values),
            ("|P|", str(len(self._kept)), "the points kept so far"),
        ]

    def say(self, event: Event) -> str:
        """Call after `follow`."""
        why = self._reason(event)
        match event:
            case Assign(name=name, value=Fraction() as value) if said := statement(self._result, name, value):
                return said
            case Assign(name=name, value=value):
                shown = self.name(value) if isinstance(value, Solution) else self.number(value)
                return f"{name} becomes {shown}{why}."
            case Ask(query=query):
                return f"Query {self.queries}: {self._question(query)}{why}."
            case Answer(call=call):
                inner = f" after {len(call.inner)} inner queries" if call.inner else ""
                return f"The oracle{inner} {self._reply(call)}."
            case Branch():
                return f"{why.lstrip(':, ') or 'The test ' + ('holds' if event.holds else 'fails')}."
            case Keep(solution=solution):
                return f"Keep {self.name(solution)}{why or self._coverage(solution)}."
            case Discard(solution=solution, by=by):
                beaten = f": {self.name(by)} is at least as good in every objective" if by else ""
                return f"Discard {self.name(solution)}{why or beaten}."
            case Stripes(edges=edges):
                counts = " × ".join(str(len(axis) - 1) for axis in edges)
                names = ", ".join(o.name for o in self._objectives[len(self._objectives) - len(edges) :])
                return (
                    f"Cut {names or 'nothing'} into {counts or 1} "
                    f"{'stripe' if counts in ('', '1') else 'stripes'}{why}."
                )
            case Visit(best=best, worst=worst, found=found):
                spans = zip(self._objectives[1:], best, worst, strict=True)
                stripe = " and ".join(
                    f"{o.name} from {self.number(a)} to {self.number(b)}" for o, a, b in spans
                )
                best_in = f"the best {self._objectives[0].name}"
                return f"In the stripe with {stripe or 'everything'}, {self.name(found)} has {best_in}."
            case Note(text=text):
                return text

    def quiz(self, event: Event) -> Quiz | None:
        """Algorithm 2 can be worked out from the plot; elsewhere it is a guess about the final set."""
        x = self._values.get("x")
        if self._result.algorithm == "adaptive":
            if isinstance(event, Branch) and event.line == 10 and isinstance(x, Solution):
                return Quiz(f"Is x, {self.name(x)}, kept or discarded?", not event.holds, self.say(event))
            return None
        point = event.call.answer if isinstance(event, Answer) else getattr(event, "found", None)
        if point is None or point.values in self._quizzed or not self._result.complete:
            return None
        self._quizzed.add(point.values)
        kept = point.values in self._final
        why = (
            f"It stays in the set{self._coverage(point)}."
            if kept
            else "Other points of the set cover what it covers."
        )
        return Quiz(f"The next answer is {self.name(point)}. In the end, is it kept or discarded?", kept, why)

    def summary(self, query: Query) -> str:
        return f"{query.subproblem.value}({', '.join(map(self.number, query.budgets))})"

    def point(self, values: Values) -> str:
        return f"({', '.join(map(self.number, values))})"

    def name(self, solution: Solution) -> str:
        if (caption := self._captions.get(solution)) is None:
            label = shortened(self._result.problem.caption(solution), _LONGEST_LABEL)
            caption = self._captions[solution] = f"{label} {self.point(solution.values)}"
        return caption

    def bounds(self, bounds: Mapping[int, Fraction], better: bool = True) -> str:
        objectives = self._objectives
        signs = {i: "≥" if objectives[i].maximize == better else "≤" for i in bounds}
        return " and ".join(
            f"{objectives[i].name} {signs[i]} {self.number(bound)}" for i, bound in bounds.items()
        )

    def _coverage(self, solution: Solution) -> str:
        reach = dict(enumerate(self._result.tolerance.reach(solution.values)))
        return f": it covers everything with {self.bounds(reach, better=False)}"

    def _question(self, query: Query) -> str:
        positions, goal = query.subproblem.budgeted(len(self._objectives)), query.subproblem.goal
        budgets = self.bounds(dict(zip(positions, query.budgets, strict=True))) or "no budget"
        if goal is None:
            return f"is there any solution with {budgets}"
        text = f"find the best {self._objectives[goal].name} with {budgets}"
        if query.subproblem is Subproblem.DUAL_RESTRICT and query.budgets:
            stretched = ", ".join(map(self.number, allowed_budgets(self._objectives, query).values()))
            return f"{text} (the answer may stretch to {stretched})"
        return text if goal_slack(query) == 1 else f"{text} (up to a factor of {short(goal_slack(query))})"

    def _reply(self, call: Call) -> str:
        proven, goal = proven_bounds(self._result.problem, call.query), call.query.subproblem.goal
        bounds = self.bounds({i: bound for i, bound in proven.items() if i != goal or not call.answer})
        such = f" with {bounds}" if bounds else ""
        if call.answer is None:
            return f"says NO, so there is no solution{such}"
        if goal is None:
            return f"returns {self.name(call.answer)}"
        objective = self._objectives[goal]
        limit = self.number(objective.tighten(call.answer.values[goal], goal_slack(call.query)))
        side = "above" if objective.maximize else "below"
        return f"returns {self.name(call.answer)}, so nothing{such} has {objective.name} {side} {limit}"

    def _reason(self, event: Event) -> str:
        x = self._values.get("x")
        at_zero = isinstance(x, Solution) and x.values[-1] == 0
        if isinstance(event, Keep):
            at_zero = at_zero and not self._refused
        elif self._has_amount:
            at_zero = False
        algorithm = self._steps_name
        if self._is_descending and getattr(event, "name", "") != "δ":
            algorithm, event = "descent", as_descent(event, bool(self._kept))
        return reason_for(algorithm, event, self._fields, at_zero, self._has_amount)

    def _fields(self) -> dict[str, str]:
        fields = {"f1": self._objectives[0].name, "f2": self._objectives[-1].name, "whole": self._whole}
        for name, value in self._values.items():
            if isinstance(value, Solution):
                key = name.replace("x̃", "anchor")
                fields |= {f"{key}1": self.number(value.f1), f"{key}2": self.number(value.values[-1])}
        return fields
