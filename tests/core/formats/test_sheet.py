import csv
import io
import random
import subprocess
import sys
from fractions import Fraction

import pandas as pd
import pytest

from oneexact_core.formats.sheet import read_sheet
from oneexact_core.support.errors import InputError
from tests.core.formats.reading import (
    file,
    notes,
    options,
    refusals_of_damage,
    selection,
    table,
    without_line,
)

CLEAN = "name,price,range\nx,10,300\ny z,20,150\n"
VALUES = {"price": [10, 20], "range": [300, 150]}


@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        "Offers, 2026\n\n" + CLEAN,
        "Offers,,\n,,\n" + CLEAN,
        "Exported:,today\nRows:,2\n\n" + CLEAN,
        "Rows,2\nSorted by,price\n" + CLEAN,
        ",cost,use\n" + CLEAN,
        "# made by a script, today, here\n" + CLEAN,
        "# comment\n" * 200 + CLEAN,
        "sep=;\n" + CLEAN.replace(",", ";"),
        "name,price,range\n,EUR,km\nx,10,300\ny,20,150",
        "name,price,range\nx,10,300\n\n  \n# a note\ny,20,150\n,,\n",
        "name,price,range,\nx,10,300,\ny,20,150,\n",
        "name,price,range\nx,10,300,,\ny,20,150,,\n",
        ' name , "price", range \nx, "10" , 300\ny, 20, 150\n',
        'name,price,range\n"x,\n""1""",10,300\n5" disk,20,150\n',
        "name,price,range\na;1;2,10,300\nb;3;4,20,150\n",
        CLEAN + "Total,30,450\nAverage,15,225\n",
        CLEAN + "\nSource: a survey\n",
        ",name,price,range\n0,x,10,300\n1,y,20,150\n",
        "id,price,range\n1,10,300\n2,20,150\n",
        "| name | price | range |\n|---|--:|--:|\n| x | 10 | 300 |\n| y | 20 | 150 |\n",
        "  price   range\n  10   300\n  20 \t 150\n",
        "# price range\n1.0e+01 3.0e+02\n2.0e+01 1.5e+02\n",
        "name price range\nx 10,0 300,0\ny 20,0 150,0\n",
        "price range\n10 300\n20 150\n",
        "name,price,range\n,-,-\nx,10,300\ny,20,150",
        "# price,range\n10,300\n20,150\n",
        "#,price,range\n1,10,300\n2,20,150\n",
        "price;range\n10,0;300,0\n20,0;150,0\n",
        "price\trange\n10 kg\t300 km\n20 kg\t150 km\n",
    ],
)
@pytest.mark.parametrize("objectives", [None, "PRICE, Range"])
def test_layouts(text, objectives):
    names, chosen = selection(text, objectives)
    assert dict(zip(names, chosen.numbers, strict=True)) == VALUES
    assert list(chosen.rows) == [0, 1]


@pytest.mark.parametrize("text", ["1,2\n3,4\n", "My title\n\n1;2\n3;4\n", "1 2\n3 4", "1,0;2,0\n3,0;4,0\n"])
def test_no_header(text):
    assert table(text) == {"c1": [1, 3], "c2": [2, 4]}
    assert "--header-row" in notes(text)


def test_unnamed_text_is_a_label_and_takes_no_cost_name():
    assert read_sheet(file("x,1,u,2\ny,3,v,4\n"), options()).names == ("label", "c1", "label (2)", "c2")


def test_a_row_named_like_a_unit_is_data():
    with pytest.raises(InputError, match="line 2"):
        table("name,a,b\nm,,\ny,1,2\n")


def test_a_first_row_with_gaps_is_no_header():
    assert table("n/a,NaN,1\n3,4,5\n", drop_missing=True) == {"c1": [3], "c2": [4], "c3": [5]}


def test_a_family_names_headerless_columns():
    sheet = read_sheet(file("s,t,5\n1,2,6\n2,3,7\n"), options(), ("source", "target"))
    assert (sheet.names, sheet.row_count) == (("source", "target", "c1"), 3)


def test_headers_that_are_numbers():
    assert table("name,2020,2021\nx,1,2\n", "2021") == {"2021": [2]}
    assert table("title\n2020,2021\n1,2\n", header_row=2) == {"2020": [1], "2021": [2]}
    assert table(",0,1\n0,5,6\n") == {"0": [5], "1": [6]}
    assert table("0,1\n0.5,1.5\n") == {"0": [0.5], "1": [1.5]}
    assert table("0,1\n5,6\n") == {"c1": [0, 5], "c2": [1, 6]}


@pytest.mark.parametrize("rows_before", [0, 1, 100])
def test_a_line_of_separators_is_skipped_but_keeps_its_position(rows_before):
    body = "1,2\n" * rows_before + ",\n3,4\n\n,\n5,6\n,\n"
    expected = pd.read_csv(io.StringIO("a,b\n" + body)).dropna().index.tolist()
    assert list(selection(",\na,b\n" + body)[1].rows) == expected
    assert read_sheet(file("a,b\n" + body), options()).place(expected[-1]) == (
        f"t.csv, line {rows_before + 6} (data row {rows_before + 4})"
    )
    assert f"data row {rows_before + 6} " in notes("a,b\n" + body + "7,\n", drop_missing=True)


def test_an_edge_to_a_node_called_sum_stays():
    def row_count(last):
        return read_sheet(file("source,target,km\n1,2,5\n" + last), options(), ("source", "target")).row_count

    assert (row_count("2,sum,5\n"), row_count("sum,,5\n")) == (2, 1)


def test_a_firm_called_total_stays():
    assert table(CLEAN + "Total,7,7\n")["price"] == [10, 20, 7]


def test_a_header_alone_is_an_empty_table():
    assert table("a,b\n") == {"a": [], "b": []}


def test_one_column():
    assert table("unit price\n8\n3\n") == {"unit price": [8, 3]}
    assert table("a\n1,5\n2,5\n", delimiter="semicolon") == table("a\n1,5\n2,5\n", "a") == {"a": [1.5, 2.5]}
    assert table("price\n$1,250.00\n$2,100.00\n$980.00\n") == {"price": [1250, 2100, 980]}
    assert table("Title\n1,5\n2,5\n", "c1,c2") == {"c1": [1, 2], "c2": [5, 5]}


def test_names():
    sheet = read_sheet(file("Price (EUR),free flow,a,A,a,\n1,2,3,4,5,6\n"), options())
    assert sheet.names == ("Price (EUR)", "free flow", "a", "A", "a (2)", "c1")
    found = [sheet.find(name) for name in ("price", "Free_Flow", "A", "b")]
    assert found == ["Price (EUR)", "free flow", "A", None]


def test_notes_and_preview_show_how_the_file_was_read():
    sheet = read_sheet(file("Title\nName;Preis\nÖz;1,5\nb;2\n".encode("utf-16")), options())
    said = " ".join(sheet.notes)
    assert all(part in said for part in ("UTF-16", "semicolons", "header is line 2", "mark is a comma"))
    assert sheet.preview(1) == [["Öz", "1,5"]]
    assert notes(CLEAN) == ""


@pytest.mark.parametrize(
    ("text", "settings", "cause"),
    [
        ("", {}, "empty"),
        ("a,b\nx,y\n", {}, "no column of numbers"),
        (CLEAN, {"objectives": "pirce"}, "'pirce'. Did you mean 'price'"),
        (CLEAN, {"objectives": "price,Price"}, "same column"),
        (CLEAN + "w,1,250.5,3\n", {}, "line 4 has 4 fields"),
        ('name,a\n"x,1\ny,2\n"z",3\n', {}, "line 2: a quote"),
        ("a\n1,5\n2,5\n", {}, "ambiguous.*--delimiter"),
        (CLEAN, {"header_row": 9}, "--header-row"),
        (CLEAN, {"header_row": -1}, "--header-row"),
        (CLEAN, {"delimiter": "ab"}, "--delimiter"),
        (CLEAN, {"decimal": "x"}, "--decimal"),
        (",".join("7" * 21), {}, "at most 20"),
    ],
)
def test_refusals(text, settings, cause):
    with pytest.raises(InputError, match=cause):
        table(text, **settings)


def saved(rows, rng):
    """The rows of names and cents, as a spreadsheet in some locale would save them."""
    point, group = rng.choice([(".", ""), (".", ","), (",", "."), (",", "\xa0"), (",", ""), (".", "'")])
    dress = rng.choice(["{}", "${}", "{} €", "{}%", " {} "])
    stream = io.StringIO()
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    end = rng.choice(["\n", "\r\n", "\r"])
    writer = csv.writer(stream, delimiter=rng.choice(",;\t"), lineterminator=end, quoting=quoting)
    writer.writerows(rng.choice([[], [["Offers"]], [["Offers of May", "", ""], []]]))
    writer.writerow(rng.choice([["name", "a", "b"], ["Name ", " A", "B "]]))
    for name, *cents in rows:
        plain = (f"{value // 100:,}.{value % 100:02}" for value in cents)
        writer.writerow([name, *(dress.format(text.translate({44: group, 46: point})) for text in plain)])
        writer.writerows(rng.choice([[], [], [[]], [["", "", ""]]]))
    return stream.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]))


def test_a_saved_table_reads_back_the_same():
    rng = random.Random(1)
    names = ["x", "007", "Müller", "a, b", "a;b", 'say "hi"', "=SUM(A1)", "<b>", "NA", "#1"]
    for _ in range(400):
        rows = [
            (rng.choice(names), rng.randrange(10**8), rng.randrange(10**3)) for _ in range(rng.randint(1, 6))
        ]
        content = saved(rows, rng)
        chosen = read_sheet(file(content), options()).select(["a", "b"], ["name"])
        read = list(zip(*chosen.texts, *chosen.numbers, strict=True))
        assert read == [(name, Fraction(a, 100), Fraction(b, 100)) for name, a, b in rows], content


@pytest.mark.parametrize(
    "text", [CLEAN, 'Title\n\nn;a;b\n"x";1.250,5;2 €\ny;3;4 €\nSum;1253,5;6\n', "1 2\n3 4\n"]
)
def test_damage_gives_our_own_error(text):
    assert without_line(refusals_of_damage(file(text), table)) == []


def test_a_small_csv_imports_no_heavy_library():
    script = (
        "import sys; from oneexact_core.formats.graphs import read_graph\n"
        "from oneexact_core.formats.source import File, ReadOptions\n"
        "read_graph([File('g.csv', b'source,target,a\\n\\xe4,t,1.5')], ReadOptions())\n"
        "print({'pandas', 'openpyxl', 'networkx', 'charset_normalizer'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"
