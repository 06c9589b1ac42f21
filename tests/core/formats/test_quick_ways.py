"""Whatever is read in arrays must come out as it does cell by cell: values, names, notes and refusals."""

import io
import math
import random
from datetime import date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from pyarrow import parquet

from oneexact_core.formats import arrow_columns, cells, pieces, text, vectors
from oneexact_core.formats import workbook as workbooks
from oneexact_core.formats.plain_numbers import plain_numbers
from oneexact_core.formats.sheet import read_sheet
from oneexact_core.runs.asking import narrow
from oneexact_core.runs.library import get_family
from oneexact_core.space import strings
from oneexact_core.support import threads
from oneexact_core.support.errors import InputError
from tests.core.formats.reading import damaged, file, graph, options, source, workbook

SEEDS = range(24)
QUICK = [
    (vectors, "_MANY_ROWS", 20),
    (pieces, "_LONG_TEXT", 0),
    (pieces, "_PIECE", 1500),
    (pieces, "_SMALL_PIECE", 400),
    (cells, "_BATCH", 7),
    (strings, "_CHUNK", 100),
    (text, "_SAMPLE", 2**10),
    (workbooks, "_SINGLE_ROWS", 70),
    (threads, "_THREADS", 1),
]
PLAIN = [(vectors, "_MANY_ROWS", math.inf), (pieces, "_LONG_TEXT", math.inf)]

NUMBERS = [
    lambda rng: str(rng.randrange(50)),
    lambda rng: f"{rng.uniform(-5, 50):.2f}",
    lambda rng: f"{rng.uniform(0, 9):.3f}",
    lambda rng: repr(rng.uniform(0, 1000)),
    lambda rng: f"{rng.random() * 10 ** rng.randint(-20, 20):.16e}",
    lambda rng: str(2**62 + rng.randrange(40)),
    lambda rng: f"0.1{'0' * 20}{rng.randrange(30)}",
    lambda rng: f"${rng.uniform(0, 1e5):,.2f}",
    lambda rng: f"{rng.uniform(-1e4, 1e7):,.2f} €",
    lambda rng: f"{rng.randrange(10**6):,}",
    lambda rng: f"{rng.uniform(0, 1e6):,.1f} EUR".replace(",", "\xa0"),
    lambda rng: f"{rng.random():.1%}",
    lambda rng: rng.choice(["{}", "({})"]).format(f"{rng.uniform(0, 2000):,.2f}"),
    lambda rng: rng.choice(["${}", "-${}", "$-{}", "(${})", "$({})"]).format(f"{rng.uniform(0, 99):.2f}"),
    lambda rng: f"{rng.uniform(0, 99):8.2f}",
]
ODD_NUMBERS = ["", " ", "2 ± 1", "4 kg", "NA", "nan", "inf", "-", "n/a", "0", "-0", "0.0", "+3", ".5", "7."]
ODD_NUMBERS += ["007", "1/3", "(4)", "1e-999", "1e400", "1e-300", "0x10", "1_0", "1,234", "1.234", "1,5"]
ODD_NUMBERS += ["３", "1e5", "-inf", ".", "(-4)", "-$-4", "(4", "($4)"]
ODD_NAMES = ["", " x ", "Müller", 'a "b" c', "a,b;c", "a\nb", "a\n\nb\n", "# x", "#7", "\ufeffx", "01"]
ODD_LINES = ["", "", " ", "# remark", "Note", "{d}{d}", '15" screen{d}1{d}2', '"open{d}1{d}2', "x{d}1"]
ODD_LINES += ["x{d}1{d}2{d}", "x{d}1{d}2{d}3", '"a"b{d}1{d}2', ' "a{d}b"{d}1{d}2', '"a\n"b{d}1{d}2']


def both_ways(read, data):
    """The one outcome."""
    outcomes = []
    for settings in (QUICK, PLAIN):
        with pytest.MonkeyPatch.context() as patch:
            for setting in settings:
                patch.setattr(*setting)
            try:
                outcomes.append(read(data))
            except InputError as error:
                outcomes.append(str(error))
    assert outcomes[0] == outcomes[1]
    return outcomes[0]


def as_table(data):
    table = get_family("table").read([source(data)], options("a,b:max", drop_missing=True))
    if not len(table):
        return table.notes
    ranks = [np.unique(column.keys, return_inverse=True)[1].tolist() for column in table.columns]
    extents = [(extent.low, extent.high, extent.least_positive) for extent in table.extents()]
    for column, extent in zip(table.columns, table.extents(), strict=True):
        assert all(value % extent.resolution == 0 for value in column.numbers())
    saved, some = table.to_json(), narrow(table, [f"a<={table.solution(0).values[0]}"], None)
    assert type(table).from_json(table.objectives, saved).to_json() == saved
    return saved, table.notes, ranks, extents, some.to_json()


def as_graph(data):
    read = graph(data, drop_missing=True)
    return read.to_json(), read.notes, read.totals(range(0, len(read.rows), 3))


def sprinkled(rng, usual, odd, count):
    share, some = rng.choice([0, 0, 0.01, 0.05]), rng.sample(odd, 2)
    return [rng.choice(some) if rng.random() < share else usual(rng) for _ in range(count)]


def export(rng, header=("name", "a", "b")):
    """Columns named a and b hold numbers."""
    delimiter, count, quotes_all = rng.choice(",,;\t"), rng.randint(100, 260), rng.random() < 0.2
    marks = str.maketrans(".,", ",.") if delimiter != "," and rng.random() < 0.5 else {}
    names = rng.choice(["item {}", "{}", "é{}"])

    def field(cell):
        quoted = quotes_all or any(sign in cell for sign in (delimiter, '"', "\n"))
        return '"' + cell.replace('"', '""') + '"' if quoted else cell

    columns = [
        [cell.translate(marks) for cell in sprinkled(rng, rng.choice(NUMBERS), ODD_NUMBERS, count)]
        if name in "ab"
        else sprinkled(rng, lambda rng: names.format(rng.randrange(90)), ODD_NAMES, count)
        for name in header
    ]
    rows = iter([delimiter.join(map(field, row)) for row in zip(*columns, strict=True)])
    body = sprinkled(rng, lambda _: next(rows), [line.format(d=delimiter) for line in ODD_LINES], count)
    top = rng.choice([[], [], ["Offers", ""], ["# made today"]])
    end = rng.choice([[], [""], ["", ""], ["", "Source: us", "More", ""], [f"Total{delimiter}1{delimiter}2"]])
    newline = rng.choice(["\n", "\n", "\r\n", "\r"])
    content = newline.join([*top, delimiter.join(header), *body, *end])
    return content.encode(rng.choice(["utf-8", "utf-8-sig"]))


def often_read(outcomes):
    outcomes = list(outcomes)
    return sum(not isinstance(outcome, str) for outcome in outcomes) > len(outcomes) / 4


def test_exports():
    orders = [("name", "a", "b"), ("a", "b", "name")]
    assert often_read(both_ways(as_table, export(random.Random(s), orders[s % 2])) for s in SEEDS)


def test_damaged_exports():
    rngs = map(random.Random, SEEDS)
    assert not all(isinstance(o, str) for o in [both_ways(as_table, damaged(export(r), r)) for r in rngs])


def test_edge_lists():
    header = ("source", "target", "a", "b", "name")
    assert often_read(both_ways(as_graph, export(random.Random(seed), header)) for seed in SEEDS[::2])


@pytest.mark.parametrize(
    ("name", "top", "arc", "odd"),
    [
        ("g.gr", "c roads\np sp 40 200", "a {} {} {}", ["\n", "\nc remark", "  ", "\t"]),
        (
            "g.tntp",
            "<END OF METADATA>",
            "\t{0}\t{1}\t9\t{2}\t{2}.5\t;",
            ["\n", "\n~ x", " "],
        ),
        ("g.txt", "source target a", " {}  {}\t{}", ["\n", "\n# remark", " "]),
    ],
)
def test_graphs_between_spaces(name, top, arc, odd):
    def outcome(rng):
        ends = sprinkled(rng, lambda _: "", odd, 200)
        lines = [arc.format(*(rng.randint(1, 40) for _ in range(3))) + end for end in ends]
        content = "\n".join([top, *lines, ""]).encode()
        return both_ways(as_graph, file(damaged(content, rng) if rng.random() < 0.3 else content, name))

    assert often_read(outcome(random.Random(seed)) for seed in SEEDS[::4])


STORED = [
    lambda rng: rng.randrange(50),
    lambda rng: rng.uniform(0, 1000),
    lambda rng: round(rng.uniform(-5, 50), 2),
    lambda rng: 2**62 + rng.randrange(40),
    lambda rng: Decimal(rng.randrange(10**4)) / 100,
    lambda rng: f"{rng.uniform(0, 9):.2f}",
]
OTHERS = [
    *STORED,
    lambda rng: f"item {rng.randrange(9)}",
    lambda rng: rng.random() < 0.5,
    lambda rng: date(2026, 1, rng.randint(1, 9)),
    lambda rng: datetime(2026, 1, 1) + timedelta(seconds=rng.randrange(99) / 2),
    lambda rng: timedelta(minutes=rng.randrange(99)),
]


def stored_columns(rng, odd):
    kinds = {"name": OTHERS, "a": STORED, "b": STORED, "more": OTHERS}
    return {name: sprinkled(rng, rng.choice(usual), odd, 150) for name, usual in kinds.items()}


def as_parquet(table, **settings):
    parquet.write_table(table, stream := io.BytesIO(), **settings)
    return file(stream.getvalue(), "t.parquet")


def test_parquet_files_and_frames():
    outcomes = []
    for rng in map(random.Random, SEEDS[::4]):
        table = pa.table(stored_columns(rng, [None, None]))
        if table.schema.field("a").type == "double" and rng.random() < 0.5:
            table = table.set_column(1, "a", table["a"].cast("float32"))
        forms = as_parquet(table, row_group_size=60), table.to_pandas(), table
        outcomes += [both_ways(as_table, form) for form in forms]
    assert often_read(outcomes)


def test_mixed_objects():
    odd = [None, math.nan, math.inf, "", "7", "NA", 0, 0.0, Fraction(1, 3), 10**30, True, Decimal("1e-30")]
    columns = (stored_columns(random.Random(seed), odd) for seed in SEEDS[::4])
    assert often_read(both_ways(as_table, pd.DataFrame(each, dtype=object)) for each in columns)


def test_worksheets():
    def outcome(rng):
        columns = stored_columns(rng, [None, "NA", "#N/A", "2,5", 0, " "])
        rows = iter(zip(*columns.values(), strict=True))
        body = sprinkled(rng, lambda _: next(rows), [[], ["# remark"], ["Note"], [None] * 5 + [1]], 150)
        return both_ways(
            as_table, workbook(data=[list(columns), *body, *[[], ["Source"]] * rng.randrange(2)])
        )

    assert often_read(outcome(random.Random(seed)) for seed in SEEDS[::4])


@pytest.mark.parametrize(
    "row", ["x,{},7", '"x\ny ""z""",{}.5,7', "x,{},7\n", "x,{},7\n,,", '"x, y","${:,}.50",7', "x,(${}.5),7"]
)
def test_usual_exports_go_the_quick_way(row):
    content = "\n".join(["name,a,b", *map(row.format, range(1, 30_001)), ""]).encode()
    assert all(piece.block for piece in pieces.pieces(content, ","))
    plain = plain_numbers(read_sheet(file(content), options()).cells("a"), ".")
    assert len(plain.floats) == 30_000 and len(plain.odd) == 1


@pytest.mark.parametrize("first", ["x", None])
def test_a_long_text_in_parquet_is_not_repeated_in_memory(first, monkeypatch):
    """However late it comes."""
    seen, names = [], [first] * 7_000 + ["y" * 300] * 2_000
    monkeypatch.setattr(arrow_columns, "_texts", seen.append)
    table = pa.table({"name": names, "a": range(9_000), "b": range(9_000)})
    read = get_family("table").read([as_parquet(table)], options())
    assert not seen and read.label(8_999) == names[-1]


@pytest.mark.parametrize("encoding", ["PLAIN", "DELTA_BYTE_ARRAY", "DELTA_LENGTH_BYTE_ARRAY"])
def test_every_encoding_of_texts_in_parquet(encoding):
    table = pa.table({"name": ["x", "y"], "a": [1, 2], "b": [1, 2]})
    saved = as_parquet(table, use_dictionary=False, column_encoding={"name": encoding})
    assert as_table(saved)[0]["labels"] == ["x", "y"]
