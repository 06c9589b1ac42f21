import pickle
import random
from fractions import Fraction

import numpy as np
import pytest

from oneexact_core.space.decimals import Decimals
from oneexact_core.space.exact import exact_text, scale_to_integers
from oneexact_core.space.strings import Strings

WRITERS = {
    "cents": lambda rng: f"{rng.randrange(-(10**6), 10**6) / 100:.2f}",
    "fives": lambda rng: str(5000 * rng.randrange(40)),
    "zeros": lambda rng: rng.choice(["0", "-0.0", "0e5"]),
    "printed": lambda rng: repr(rng.uniform(-1, 1) * 10 ** rng.randint(-8, 20)),
    "metres": lambda rng: repr(rng.uniform(1, 9)),
    "nanoseconds": lambda rng: str(1_700_000_000_000_000_000 + rng.randrange(600)),
    "long": lambda rng: rng.choice(["0.1", "0.10", f"0.1{'0' * 28}{rng.randrange(3)}", "1E-1", ".25", "7."]),
}


def columns(kind):
    """Each way to hold some seeded numbers, with the numbers as Python reads them."""
    rng = random.Random(kind)
    texts = [WRITERS[kind](rng) for _ in range(300)]
    floats = np.array(list(map(float, texts)))
    written = Strings([*Strings.of(texts[:100]).chunks, *Strings.of(["x", *texts[100:]])[1:].chunks])
    yield Decimals(floats, written), list(map(Fraction, texts))
    yield Decimals(floats), [Fraction(repr(value)) for value in floats.tolist()]


@pytest.mark.parametrize("kind", WRITERS)
def test_every_view_gives_the_numbers_as_written(kind):
    for column, exact in columns(kind):
        assert [column[row] for row in range(len(exact))] == exact
        assert column.texts() == list(map(exact_text, exact))
        for rows in ([299, 0, 150, 0], [3, 99, 100], []):
            assert list(column.take(np.array(rows, np.intp))) == [exact[row] for row in rows]
        for value in (exact[0], exact[1] + Fraction(1, 10**40), Fraction(10**400)):
            assert column.compared(value).tolist() == [(x > value) - (x < value) for x in exact]
        assert all(x % column.resolution() == 0 for x in exact[:20])
        if scaled := column.scaled():
            assert (scaled[0].tolist(), scaled[1]) == scale_to_integers(exact)
        assert scaled or kind in ("printed", "long")
        if parts := column.digits():
            assert [d / Fraction(10) ** p for d, p in np.transpose(parts).tolist()] == exact
        assert parts or kind == "long"
        assert list(pickle.loads(pickle.dumps(column))[90:110]) == exact[90:110]
