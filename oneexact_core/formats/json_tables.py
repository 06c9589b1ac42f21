"""Tables in JSON: records, rows or columns, and JSON Lines."""

from dataclasses import replace
from decimal import Decimal, InvalidOperation

from oneexact_core.formats.cells import Cells, listing
from oneexact_core.formats.json_text import parse_json_lines
from oneexact_core.formats.memory import read_object
from oneexact_core.formats.source import ReadOptions
from oneexact_core.support.errors import InputError


def _number(text: str) -> Decimal | str:
    try:
        return Decimal(text)
    except InvalidOperation:
        return text  # Its exponent is absurd; the column says so, with the row, if it is used.


def _is_table(value: object) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], dict | list)


def read_json_table(origin: str, text: str, options: ReadOptions) -> Cells:
    documents = parse_json_lines(text, origin, _number)
    data = documents[0] if len(documents) == 1 else documents
    remarks: tuple[str, ...] = ()
    if not isinstance(data, dict | list):
        raise InputError(f'{origin}, line 1 is not a table. Write a list of records: [{{"price": 3}}].')
    tables = [key for key, value in data.items() if _is_table(value)] if isinstance(data, dict) else []
    if isinstance(data, dict) and tables == ["data"] and isinstance(data.get("columns"), list):
        data, options = [data["columns"], *data["data"]], replace(options, header_row=1)
    elif len(tables) > 1:
        raise InputError(f"{origin} holds several tables ({listing(tables)}). Save one as a list of records.")
    elif isinstance(data, dict) and tables:
        if others := [key for key in data if key not in tables]:
            remarks = (f"The records under {tables[0][:60]!r} were read, but not {listing(others)}.",)
        data = data[tables[0]]
    return replace(read_object(origin, data, options), layout=("The format is JSON.",), remarks=remarks)
