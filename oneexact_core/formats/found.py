"""A column as it was found: its numbers as such, and all other cells as text."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from oneexact_core.formats.vectors import as_rows, coded, taken
from oneexact_core.space.decimals import Decimals, exact_texts
from oneexact_core.space.dominance import Rows
from oneexact_core.space.exact import Exact


@dataclass(frozen=True, eq=False)
class Found:
    """A row holds its entry of `numbers` where `is_number` says so, and else its entry of `texts`."""

    texts: Sequence[str]
    numbers: Sequence[Exact] = ()
    is_number: NDArray[np.bool_] | None = None

    @classmethod
    def of(cls, texts: Sequence[str], numbers: Sequence[Exact], gaps: Sequence[int]) -> "Found":
        is_number = np.ones(len(texts), bool)
        is_number[as_rows(gaps)] = False
        return cls(texts, numbers, is_number)

    def cell(self, row: int) -> str | Exact:
        return self.numbers[row] if self.is_number is not None and self.is_number[row] else self.texts[row]

    def take(self, rows: Rows) -> "Found":
        if self.is_number is None or not self.is_number[rows].any():
            return Found(taken(self.texts, rows))
        return Found(taken(self.texts, rows), taken(self.numbers, rows), self.is_number[rows])

    def words(self) -> Sequence[str]:
        """The cells that are no numbers."""
        return self.texts if self.is_number is None else taken(self.texts, np.flatnonzero(~self.is_number))

    def compared(self, value: Fraction) -> NDArray[np.int8]:
        """The sign of each entry of `numbers` less the value."""
        if isinstance(self.numbers, Decimals):
            return self.numbers.compared(value)
        distinct = coded(self.numbers)
        return np.array([(x > value) - (x < value) for x in distinct.values], np.int8)[distinct.codes]

    def to_json(self) -> list[str | list[str]]:
        """A number is a list of its text."""
        if self.is_number is None:
            return list(self.texts)
        cells: list[str | list[str]] = [[text] for text in exact_texts(self.numbers)]
        for row, word in zip(np.flatnonzero(~self.is_number).tolist(), self.words(), strict=True):
            cells[row] = word
        return cells
