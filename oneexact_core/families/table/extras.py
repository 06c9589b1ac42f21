"""A table's columns besides the objectives, for conditions and for showing its rows whole."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from oneexact_core.formats import names
from oneexact_core.formats.cells import listing
from oneexact_core.formats.fields import list_of, typed
from oneexact_core.formats.found import Found
from oneexact_core.formats.plain_numbers import saved_numbers
from oneexact_core.formats.sheet import Sheet
from oneexact_core.formats.vectors import as_rows, coded, taken
from oneexact_core.space.conditions import RELATIONS, Condition
from oneexact_core.space.dominance import Rows
from oneexact_core.space.exact import Exact

_DATE = re.compile(r"\d{4}-\d\d(-\d\d.*)?")


class Extras:
    """A sheet's columns are read only when asked for. `places` are the table's points among their cells."""

    def __init__(self, columns: dict[str, Found | Sheet], places: Sequence[int] = ()) -> None:
        self._columns, self._places = columns, places

    @property
    def names(self) -> list[str]:
        return list(self._columns)

    def cell(self, name: str, index: int) -> str | Exact:
        return self._whole(name).cell(self._places[index])

    def column(self, name: str) -> Found:
        whole = self._whole(name)
        is_all = self._places == range(len(whole.texts))
        return whole if is_all else whole.take(as_rows(self._places))

    def _whole(self, name: str) -> Found:
        if isinstance(column := self._columns[name], Sheet):
            column = self._columns[name] = column.as_found(name)
        return column

    def take(self, indices: Rows) -> "Extras":
        return Extras(self._columns, taken(self._places, indices)) if self._columns else self

    def meeting(self, condition: Condition, others: Sequence[str]) -> NDArray[np.bool_]:
        """Text is compared without letter case. A cell that is no number fails every comparison but !=."""
        if (name := names.find(self.names, condition.name)) is None:
            known = [*others, *self.names]
            hint = f" Did you mean {near!r}?" if (near := names.nearest(known, condition.name)) else ""
            raise condition.refusal(f"there is no such column.{hint} The columns are: {listing(known, 30)}.")
        column, holds, wanted = self.column(name), RELATIONS[condition.relation], condition.text.casefold()
        words, is_equality = coded(column.words()), condition.relation in ("=", "!=")
        meets = np.full(len(column.texts), condition.relation == "!=")
        is_number = np.zeros(len(meets), bool) if column.is_number is None else column.is_number
        if is_number.any() and not (is_equality and wanted in map(str.casefold, words.values)):
            return np.where(is_number, holds(column.compared(condition.number), 0), meets)
        if not is_equality and not all(map(_DATE.fullmatch, filter(None, (condition.text, *words.values)))):
            raise condition.refusal(f"{name!r} holds text, which takes only = and !=.")
        meets[~is_number] = words.where(lambda word: (word or is_equality) and holds(word.casefold(), wanted))
        return meets

    def to_json(self) -> list[Any]:
        return [[name, self.column(name).to_json()] for name in self.names]

    @classmethod
    def from_json(cls, data: Any, count: int) -> "Extras":
        columns = {typed(str, name): _read_column(typed(list, cells)) for name, cells in list_of(list, data)}
        if any(len(column.texts) != count for column in columns.values()):
            raise ValueError("a column needs one cell for each point.")
        return cls(dict(columns), range(count))


def _read_column(cells: list[Any]) -> Found:
    if set(map(type, cells)) <= {str}:
        return Found(cells)
    words = [row for row, cell in enumerate(cells) if type(cell) is str]
    texts = list_of(str, [text for [text] in list_of(list, [["0"] if type(c) is str else c for c in cells])])
    return Found.of(cells, saved_numbers(texts, "The value"), words)
