"""A run's steps and its query log."""

from itertools import groupby

from explorer.marks.shapes import BLANK, LogRow, Step
from explorer.scenes.narration import Narrator
from explorer.scenes.terms import began_as_descent, question
from explorer.scenes.timeline import Timeline
from oneexact_core.runs.results import Result
from oneexact_core.space.events import Answer, Discard, Event, Keep
from oneexact_core.support import clock


def narrate(result: Result, timeline: Timeline, only: int | None = None) -> tuple[list[Step], list[LogRow]]:
    """A condensed step tells its last event, and logs its last query. The closing step has no words yet.

    With `only`, the steps between the first and the last are left blank, but for that one.
    """
    narrator = Narrator(result)
    title = "Greedy descent and then " * began_as_descent(result) + result.method.title
    opening = f"{title}, {question(result)}. Press play, or → for one step."
    steps = [Step(opening, 0, narrator.variables())]
    log: dict[int, LogRow] = {}
    for number, moments in groupby(timeline.moments, key=lambda moment: moment.step):
        clock.checkpoint()
        tags: set[str] = set()
        for moment in moments:
            event = moment.event
            narrator.follow(event)
            tags |= _tags(event)
            if isinstance(event, Answer):
                call = event.call
                reply = narrator.point(call.answer.values) if call.answer else "NO"
                log[number] = LogRow(number, f"{narrator.queries}. {narrator.summary(call.query)} → {reply}")
        if only not in (None, number):
            steps.append(BLANK)
            continue
        quiz = narrator.quiz(event) if timeline.events_per_step == 1 else None
        steps.append(Step(narrator.say(event), event.line, narrator.variables(), tags, quiz=quiz))
    end = Step("", len(result.method.pseudocode) * result.complete, narrator.variables())
    return [*steps, end], list(log.values())


def _tags(event: Event) -> set[str]:
    if isinstance(event, Answer) and event.call.answer is None:
        return {"no"}
    return {"kept"} if isinstance(event, Keep) else {"discarded"} if isinstance(event, Discard) else set()
