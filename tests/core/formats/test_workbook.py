import io
import re
import zipfile
import zlib
from datetime import date, time, timedelta
from fractions import Fraction

import openpyxl
import pytest
import xlwt

from oneexact_core.formats.source import File
from oneexact_core.support.errors import InputError
from tests.core.formats.reading import arcs, graph, notes, refusals_of_damage, table, workbook

ROWS = [["name", "a", "b", "when"], ["x", 1.234, 7, date(2026, 1, 2)], ["y", 0.1, 8, date(2026, 1, 3)]]
VALUES = {"a": [Fraction("1.234"), Fraction("0.1")], "b": [7, 8]}


def edited(book, change):
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(book.content)) as old, zipfile.ZipFile(stream, "w") as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name.endswith("sheet1.xml") else old.read(name))
    return File(book.name, stream.getvalue())


def test_a_table_anywhere_on_the_sheet():
    rows = [[None, "Title"], [], *([None, *row] for row in ROWS), [None, "Total", 1.334, 15]]
    assert table(workbook(data=rows)) == VALUES


def test_stored_numbers_have_no_decimal_mark_but_text_has():
    assert table(workbook(data=[["a"], [1.234], ["2,5"]])) == {"a": [Fraction("1.234"), 2.5]}


def test_choice_of_sheet():
    book = workbook(cover=[["Read me"]], data=ROWS, more=[["z"], [1], [2]])
    assert table(book) == VALUES
    assert "--sheet" in notes(book)
    assert table(book, sheet="More") == table(book, sheet="3") == {"z": [1, 2]}
    with pytest.raises(InputError, match="cover, data, more"):
        table(book, sheet="other")


def test_a_gap_names_sheet_row_and_column():
    with pytest.raises(InputError, match=r"sheet 'data', row 4 \(data row 3\), column 'b'"):
        table(workbook(data=[*ROWS, ["z", 1, "#N/A"]]))


def test_a_wrong_declared_size_loses_no_row():
    assert table(edited(workbook(data=ROWS), lambda xml: xml.replace(b"A1:D3", b"A1:A1"))) == VALUES


def test_a_row_far_beyond_excel_is_refused():
    with pytest.raises(InputError, match="past row"):
        table(edited(workbook(data=ROWS), lambda xml: re.sub(rb'(r="[A-Z]?)3"', rb'\g<1>9999999"', xml)))


def test_a_member_longer_than_declared_is_refused():
    stream = io.BytesIO(workbook(data=ROWS).content)
    with zipfile.ZipFile(stream, "a") as archive:
        archive.writestr("more.xml", bytes(1000))
        member = archive.getinfo("more.xml")
        member.file_size, member.CRC = 10, zlib.crc32(bytes(10))
    with pytest.raises(InputError, match="not a readable workbook"):
        table(stream.getvalue())


def test_entities_are_refused():
    with pytest.raises(InputError, match="not a readable workbook"):
        table(edited(workbook(data=ROWS), lambda xml: b'<!DOCTYPE x [<!ENTITY a "b">]>' + xml))


def test_numbered_nodes_are_names():
    assert arcs(graph(workbook(data=[["From", "To", "km"], [1, "007", 2]]))) == [("1", "007", 2)]


def test_damage_gives_our_own_error():
    assert all("t.xlsx" in message for message in refusals_of_damage(workbook(data=ROWS), table, 60))


TRIPS = [
    ("bus", 20, timedelta(hours=26)),
    ("rail", 50.5, timedelta(hours=3.5)),
    ("air", 90, timedelta(minutes=50)),
]


def trips_xlsx(shown):
    book = openpyxl.Workbook()
    book.active.append(["mode", "price", "time", "day"])
    for row, (mode, price, span) in enumerate(TRIPS, 2):
        book.active.append([mode, price, span / timedelta(days=1), date(2026, 1, row)])
        book.active.cell(row, 3).number_format = shown
    book.active.row_dimensions[3].hidden = True
    book.save(stream := io.BytesIO())
    return File("t.xlsx", stream.getvalue())


def trips_xls(shown):
    book = xlwt.Workbook()
    book.add_sheet("cover").write(0, 0, "Read me")
    sheet = book.add_sheet("trips")
    for column, name in enumerate(["mode", "price", "time", "day"]):
        sheet.write(0, column, name)
    for row, (mode, price, span) in enumerate(TRIPS, 1):
        sheet.write(row, 0, mode), sheet.write(row, 1, price)
        sheet.write(row, 2, span / timedelta(days=1), xlwt.easyxf(num_format_str=shown))
        sheet.write(row, 3, date(2026, 1, row), xlwt.easyxf(num_format_str="yyyy-mm-dd"))
    sheet.row(2).hidden = True
    book.save(stream := io.BytesIO())
    return File("t.xls", stream.getvalue())


def ods(rows):
    spaces = " ".join(
        f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text")
    )
    body = f'<office:spreadsheet><table:table table:name="trips">{rows}</table:table></office:spreadsheet>'
    body = f"<office:body>{body}</office:body>"
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        document = f"<office:document-content {spaces}>{body}</office:document-content>"
        archive.writestr("content.xml", document)
    return File("t.ods", stream.getvalue())


def trips_ods(_):
    def cell(kind, value):
        if kind == "string":
            return f'<table:table-cell office:value-type="string"><text:p>{value}</text:p></table:table-cell>'
        attribute = "time-value" if kind == "time" else "value"
        return f'<table:table-cell office:value-type="{kind}" office:{attribute}="{value}"/>'

    rest = '<table:table-cell table:number-columns-repeated="16000"/></table:table-row>'
    rows = "<table:table-row>" + "".join(cell("string", name) for name in ("mode", "price", "time")) + rest
    for mode, price, span in TRIPS:
        hours, minutes = divmod(span // timedelta(minutes=1), 60)
        rows += '<table:table-row table:visibility="filter">' if mode == "rail" else "<table:table-row>"
        rows += (
            cell("string", mode)
            + cell("float", price)
            + cell("time", f"PT{hours:02}H{minutes:02}M00S")
            + rest
        )
    return ods(f'{rows}<table:table-row table:number-rows-repeated="1048572">{rest}')


@pytest.mark.parametrize("shown", ["h:mm", "[h]:mm:ss"])
@pytest.mark.parametrize("trips", [trips_xlsx, trips_xls, trips_ods])
def test_times_are_seconds_and_hidden_rows_get_a_note(trips, shown):
    assert table(trips(shown)) == {"price": [20, 50.5, 90], "time": [93600, 12600, 3000]}
    assert "'time', times count in seconds" in notes(trips(shown))
    assert "read all the same: row 3." in notes(trips(shown))
    assert "seconds" not in notes(trips(shown), "price")


def test_times_among_plain_numbers_are_refused():
    with pytest.raises(InputError, match="a time and '5' are not in the same unit"):
        table(workbook(data=[["a"], [time(1, 30)], [5]]))


def test_a_repeated_cell_counts_towards_the_limit():
    cell = (
        '<table:table-cell office:value-type="float" office:value="1" table:number-columns-repeated="9000"/>'
    )
    with pytest.raises(InputError, match="cells"):
        table(ods(f'<table:table-row table:number-rows-repeated="900000">{cell}</table:table-row>'))


@pytest.mark.parametrize("trips", [trips_xls, trips_ods])
def test_damage_to_other_workbooks_gives_our_own_error(trips):
    assert all("t." in message for message in refusals_of_damage(trips("h:mm"), table, 40))
