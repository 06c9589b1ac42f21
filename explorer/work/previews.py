"""The best set so far and the forecast of its size, on their way from a worker to the page that waits."""

from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass

from explorer.answer.chart import Chart
from explorer.answer.payload import to_json
from explorer.answer.words import headline
from oneexact_core.runs.forecast import Forecast
from oneexact_core.runs.patience import GAVE_UP
from oneexact_core.runs.results import Result


@dataclass(frozen=True)
class Preview:
    headline: str
    claim: str
    chart: str


# A worker sets this.
RECEIVER: ContextVar[Callable[[Preview | Forecast], None] | None] = ContextVar("receiver", default=None)


def watcher() -> Callable[[Result], None] | None:
    """What a run is to call with its best so far, if anyone is there to see it."""
    receive = RECEIVER.get()

    def watch(result: Result) -> None:
        if receive and result.points:
            receive(preview_of(result))

    return receive and watch


def preview_of(result: Result) -> Preview:
    claim = f"Partial result. {result.partial_guarantee or 'No tolerance is proven yet.'}"
    return Preview(
        headline(result, False), " ".join([claim, *_switch(result)]), to_json(Chart(result, bare=True), None)
    )


def notes_on(result: Result) -> tuple[str, ...]:
    """What a reader must know of the instance, and of a change of algorithm on the way."""
    return (*result.problem.notes, *_switch(result))


def _switch(result: Result) -> list[str]:
    return [GAVE_UP] * any(GAVE_UP in line for line in result.method.oracles)
