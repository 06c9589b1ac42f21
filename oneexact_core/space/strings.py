"""A long column of texts, held by Arrow without an object for each."""

import operator
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import accumulate, chain, pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from oneexact_core.space import arrow
from oneexact_core.space.dominance import Rows
from oneexact_core.support.threads import side_by_side

_GLANCE = 512
_CHUNK = 2**16


class Strings(Sequence[str]):
    """`chunks` are Arrow arrays of the type string, without nulls."""

    def __init__(self, chunks: Iterable[Any]) -> None:
        self.chunks = [
            whole[at : at + _CHUNK] if len(whole) > _CHUNK else whole
            for whole in chunks
            for at in range(0, len(whole), _CHUNK)
        ]
        self._starts = [0, *accumulate(map(len, self.chunks))]

    @classmethod
    def of(cls, texts: Sequence[str]) -> "Strings":
        return cls([arrow.from_texts(texts)])

    @classmethod
    def printed(cls, numbers: NDArray[Any]) -> "Strings":
        """Each with the fewest digits that give it back."""
        return cls([arrow.from_numpy(numbers)]).changed(lambda chunk: arrow.cast(chunk, "string"))

    def __len__(self) -> int:
        return self._starts[-1]

    def __getitem__(self, row: Any) -> Any:
        rows = range(len(self))[row]
        if isinstance(rows, int):
            chunk = bisect_right(self._starts, rows) - 1
            return self.chunks[chunk][rows - self._starts[chunk]].as_py()
        if rows.step != 1:
            return self.take(np.array(rows, np.intp))
        spans = zip(self.chunks, self._starts, strict=False)
        return Strings(chunk[max(0, rows.start - at) : max(0, rows.stop - at)] for chunk, at in spans)

    def __iter__(self) -> Iterator[str]:
        pieces = (chunk[at : at + _GLANCE] for chunk in self.chunks for at in range(0, len(chunk), _GLANCE))
        return chain.from_iterable(piece.to_pylist() for piece in pieces)

    def index(self, value: Any, start: int = 0, stop: int | None = None) -> int:
        return start + operator.indexOf(self[start:stop], value)

    def take(self, rows: Rows) -> "Strings":
        if (rows[1:] < rows[:-1]).any():
            if len(rows) < len(self) / 4:
                order = np.argsort(rows)
                return self.take(rows[order]).take(np.argsort(order))
            return Strings([arrow.compute("take", self._whole(), arrow.from_numpy(rows))])
        spans = zip(self.chunks, self._starts, pairwise(np.searchsorted(rows, self._starts)), strict=False)
        return Strings(
            arrow.compute("take", chunk, arrow.from_numpy(rows[low:high] - at))
            for chunk, at, (low, high) in spans
            if low < high
        )

    def with_rows(self, rows: Rows, texts: "Strings") -> "Strings":
        """With these texts in these rows, which ascend."""
        chunks = list(self.chunks)
        for place, (low, high) in enumerate(pairwise(np.searchsorted(rows, self._starts).tolist())):
            if low < high:
                order = np.arange(len(chunks[place]))
                order[rows[low:high] - self._starts[place]] = len(order) + np.arange(high - low)
                both = Strings([chunks[place], *texts[low:high].chunks])._whole()
                chunks[place] = arrow.compute("take", both, arrow.from_numpy(order))
        return Strings(chunks)

    def changed(self, change: Callable[[Any], Any]) -> "Strings":
        return Strings(side_by_side(change, self.chunks))

    def each(self, measure: Callable[[Any], NDArray[Any]], kind: type) -> NDArray[Any]:
        """One array of what `measure` makes of the chunks."""
        found: NDArray[Any] = np.empty(len(self), kind)

        def fill(chunk: int) -> None:
            found[self._starts[chunk] : self._starts[chunk + 1]] = measure(self.chunks[chunk])

        list(side_by_side(fill, range(len(self.chunks))))
        return found

    def matching(self, pattern: str) -> NDArray[np.bool_]:
        """Where a pattern in RE2's syntax is found."""
        return self.each(lambda chunk: arrow.matches(chunk, pattern), bool)

    def differs_from(self, other: "Strings") -> NDArray[np.bool_]:
        return arrow.to_numpy(arrow.compute("not_equal", self._whole(), other._whole()), bool)

    def sizes(self) -> NDArray[np.int32]:
        """In bytes."""
        return np.concatenate(
            [np.zeros(0, np.int32), *(np.diff(arrow.text_bytes(c)[1]) for c in self.chunks)]
        )

    def coded(self) -> tuple[list[str], Rows]:
        """The distinct texts in the order of their first rows, and each row's place among them."""
        encoded = arrow.compute("dictionary_encode", self._whole())
        return encoded.dictionary.to_pylist(), arrow.to_numpy(encoded.indices, np.int32).astype(np.intp)

    def _whole(self) -> Any:
        import pyarrow as pa

        return pa.concat_arrays(self.chunks or [arrow.from_texts([])])
