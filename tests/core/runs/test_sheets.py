import csv
import io
import random
from fractions import Fraction

import openpyxl
import pandas as pd
import pytest
from python_calamine import CalamineWorkbook

from oneexact_core import solve
from oneexact_core.formats import vectors
from oneexact_core.runs import library, stand_in_sheet
from oneexact_core.runs.sheets import result_csv, result_xlsx
from oneexact_core.runs.workbooks import workbook


def opened(result):
    return openpyxl.load_workbook(io.BytesIO(result_xlsx(result)))


def records(sheet):
    header, *rows = sheet.values
    return [dict(zip(header, row, strict=True)) for row in rows]


def offers(seed):
    rng = random.Random(seed)
    rows = [(f"offer {i}", rng.randint(1, 90), rng.randint(1, 90), rng.choice("ab"), i) for i in range(60)]
    return [("name", "price", "speed", "mode", "serial"), *rows]


@pytest.mark.parametrize("seed", range(3))
def test_the_workbook_names_a_true_stand_in_for_every_row(seed):
    rows = offers(seed)
    book = opened(solve(rows, objectives="price,speed:max", within="speed=7"))
    chosen = {row["no."]: row for row in records(book["Shortlist"])}
    covering = records(book["Who covers whom"])
    assert sorted(tuple(row[n] for n in rows[0]) for row in covering) == sorted(rows[1:])
    for row in covering:
        stand_in = chosen[row["stand-in no."]]
        assert stand_in["name"] == row["stand-in"]
        assert row["price given up"] == stand_in["price"] - row["price"] <= 0
        assert row["speed given up"] == row["speed"] - stand_in["speed"] <= 7


def test_the_users_columns_follow_the_released_ones_in_the_csv():
    rows = offers(0)
    header, *lines = csv.reader(io.StringIO(result_csv(solve(rows, "0.1", objectives="price,speed:max"))))
    assert header == ["solution", "price", "speed", "rows", "contents", "name", "mode", "serial"]
    assert [(line[0], line[6], int(line[7])) for line in lines] == [
        (rows[int(line[3]) + 1][0], *rows[int(line[3]) + 1][3:]) for line in lines
    ]


@pytest.mark.parametrize("text", ["=1+1", "#REF!", "@SUM(A1)", "1-2", "<b>&amp;"])
def test_text_in_a_workbook_stays_text(text):
    book = opened(solve(pd.DataFrame({"name": ["=x"], "a": 1, f"{text}.": 2, "note": text}), 1))
    assert [cell.value for cell in book["Shortlist"][2]] == [1, "=x", 1, 2, text]
    assert {cell.data_type for sheet in book for row in sheet for cell in row} <= {"s", "n"}


def test_what_a_cell_cannot_hold_does_not_break_the_workbook():
    rows = [
        ("name", "at", "cost", "note"),
        ("a\uffffb", 1_800_000_000_000_000_001, Fraction(1, 4), "x" * 40_000),
    ]
    (row,) = records(opened(solve(rows, 1, objectives="at,cost"))["Shortlist"])
    assert (row["name"], row["at"], row["cost"]) == ("a\ufffdb", "1800000000000000001", 0.25)
    assert len(row["note"]) == 32_767


def test_a_models_variables_are_columns_and_an_endless_front_gets_no_sheet():
    result = solve(library.sample("power-mix"))
    book = opened(result)
    assert book.sheetnames == ["Shortlist", "About"]
    for row, point in zip(records(book["Shortlist"]), result.points, strict=True):
        assert row["coal"] == pytest.approx(float(dict(point.variables).get("coal", 0)))


def test_a_partial_workbook_promises_nothing():
    book = opened(solve(offers(0), "0.1", objectives="price,speed", algorithm="adaptive", time_limit=0))
    about = dict(book["About"].values)
    assert about["Guarantee"].startswith("No guarantee") and "time limit" in about["Partial result"]
    assert {row["stand-in"] for row in records(book["Who covers whom"])} == {"not covered"}


def test_a_long_table_gives_the_workbook_of_a_short_one(monkeypatch):
    rng = random.Random(1)
    rows = [
        (
            f"n{i}" * (i % 9 > 0),
            str(2**60 + rng.randrange(99)),
            f"{rng.uniform(1, 9):.17f}",
            rng.choice("7x"),
            i,
        )
        for i in range(300)
    ]
    data, books = [("name", "at", "speed", "mode", "serial"), *rows], []
    monkeypatch.setattr(stand_in_sheet, "_BATCH", 70)
    for many_rows in (20, 1_000):
        monkeypatch.setattr(vectors, "_MANY_ROWS", many_rows)
        books.append(records(opened(solve(data, "0.1", objectives="at,speed:max"))["Who covers whom"]))
    assert books[0] == books[1] and {row["at"] for row in books[0]} == {row[1] for row in rows}


def test_a_workbook_is_read_back_as_it_was_written():
    texts = [" a ", "b\r\nc", "_x0041_", "<&>", "é😀", *map(str, range(750))]
    written = workbook({"a & b": [texts, list(map(float, range(len(texts))))]})
    sheet = CalamineWorkbook.from_filelike(io.BytesIO(written)).get_sheet_by_name("a & b")
    assert sheet.to_python() == [texts, list(range(len(texts)))]
    sheet = openpyxl.load_workbook(io.BytesIO(written)).active
    assert sheet["A1"].font.bold and not sheet["A2"].font.bold and sheet.freeze_panes == "A2"
