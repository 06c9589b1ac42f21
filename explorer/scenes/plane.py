"""Two objectives: the proof builds up as in the paper's Figures 1, 3 and 4."""

from dataclasses import replace
from fractions import Fraction

from explorer.marks.shapes import Mark
from explorer.scenes.frame import Frame
from explorer.scenes.regions import budget_lines, empty_bounds, excluded_marks, query_flag, query_marks
from explorer.scenes.timeline import Drawing, Timeline
from oneexact_core.checking.answers import budget_symbol
from oneexact_core.runs.results import Result
from oneexact_core.space.events import Answer, Ask, Assign, Discard, Keep, Stripes, Visit
from oneexact_core.space.subproblems import Call, Query

# More lines than this would only grey the plot.
MOST_LINES = 250
_RECENT_BOXES = 4


def plane_marks(result: Result, timeline: Timeline, frame: Frame, budgets: bool = True) -> list[Mark]:
    """Without `budgets` it leaves out each query's own line and band, which the last step does not show."""
    objectives, drawing = frame.objectives, Drawing()
    tighter_edge: dict[Fraction, Fraction] = {}
    recent: list[dict[int, Fraction]] = []
    has_stripes = False

    def prove_empty(step: int, call: Call) -> None:
        bounds = empty_bounds(result.problem, call)
        if bounds is None:
            return
        if call.query.subproblem.goal == 1 and (extents := result.problem.extents()):
            # f₁ takes no value between B and the next multiple of its resolution, so no gap is left there.
            unit = objectives[0].sign * extents[0].resolution
            bounds[0] = (bounds[0] // unit + 1) * unit
        # A grid gets the same answer again and again, each time proving less.
        if not any(
            all(i in bounds and objectives[i].meets(bounds[i], b) for i, b in old.items()) for old in recent
        ):
            recent[:] = [*recent[-_RECENT_BOXES:], bounds]
            drawing.add(step, Mark("box", "empty", frame.within(bounds)))

    def show_budget(step: int, query: Query) -> None:
        if not budgets:
            return
        marks = query_marks(frame, query)
        if query.budgets[0] in tighter_edge and query.subproblem.goal == 0:
            stripe = (tighter_edge[query.budgets[0]], query.budgets[0])
            marks.append(Mark("box", "cell", frame.box({1: stripe})))
        drawing.put("query", step, *marks)
        drawing.put("flag", step, query_flag(frame, query))

    asked = [moment.event.query for moment in timeline.moments if isinstance(moment.event, Ask)]
    kinds = {budget_symbol(query.subproblem): query for query in asked if len(query.budgets) == 1}
    shown, count = None, 0
    for moment in timeline.moments:
        step, event = moment.step, moment.event
        match event:
            case Stripes(edges=edges):
                has_stripes = True
                if len(edges) == 1:
                    tighter_edge = dict(zip(edges[0][1:], edges[0], strict=False))
                for position, axis in enumerate(edges, 2 - len(edges)):
                    lines = [end for edge in axis for end in frame.level(position, edge)]
                    drawing.add(
                        step, *([Mark("segments", "stripe", lines)] if len(axis) <= MOST_LINES else [])
                    )
            case Assign(name=name, value=Fraction() as budget) if name in kinds:
                # The line moves with its variable, and takes its band from the query that will use it.
                coming = [q for q in asked[count : count + 2] if budget_symbol(q.subproblem) == name]
                shown = replace(coming[0] if coming else kinds[name], budgets=(budget,))
                show_budget(step, shown)
            case Ask(query=query):
                if query != shown:
                    show_budget(step, query)
                shown, count = None, count + 1
                if not has_stripes and result.queries <= MOST_LINES and query.subproblem.goal == 0:
                    drawing.add(step, budget_lines(frame, query, "asked"))
            case Answer(call=call):
                prove_empty(step, call)
                if call.answer is None:
                    drawing.put("flag", step, query_flag(frame, call.query, refused=True))
            case Visit(best=best, worst=worst):
                drawing.put("query", step, Mark("box", "cell", frame.box({1: (best[0], worst[0])})))
            case Keep(solution=solution):
                reach = frame.reach(solution.values, result.tolerance)
                drawing.put(solution, step, Mark("box", "covered", reach))
            case Discard(solution=solution):
                drawing.put(solution, step)
                if has_stripes:
                    drawing.put("query", step)
                    drawing.put("flag", step)
    if proven := result.proven:
        for point in result.points:
            drawing.put(point, timeline.last, Mark("box", "covered", frame.reach(point.values, proven)))
    for slot in ("query", "flag"):
        drawing.put(slot, timeline.last)
    return [*drawing.marks(), *excluded_marks(frame, result.problem.bounds)]
