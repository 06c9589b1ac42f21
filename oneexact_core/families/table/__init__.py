"""Tables of points."""

from collections.abc import Sequence

import numpy as np

from oneexact_core.families.family import Family, Sample
from oneexact_core.families.table.extras import Extras
from oneexact_core.families.table.generators import GENERATORS
from oneexact_core.families.table.table import Table
from oneexact_core.formats.sheet import read_sheet
from oneexact_core.formats.signatures import binary_format
from oneexact_core.formats.source import File, InMemory, ReadOptions, Source
from oneexact_core.formats.vectors import as_rows, is_long, taken
from oneexact_core.space.columns import FloatColumn
from oneexact_core.space.long_columns import column_of
from oneexact_core.space.objectives import Objective, parse_objectives
from oneexact_core.support.errors import InputError

__all__ = ["FAMILY", "Table"]

_SAFE_FLOAT = 1e300


def read(sources: Sequence[Source], options: ReadOptions) -> Table:
    if len(sources) != 1:
        raise InputError(f"A table is one file, and there are {len(sources)}. For a graph, give --problem.")
    source = sources[0]
    if isinstance(source, File) and binary_format(source) == "NumPy":
        from oneexact_core.formats.binary import read_array

        source = InMemory(read_array(source), source.name)
    if (table := _from_floats(source, options)) is not None:
        return table
    sheet = read_sheet(source, options)
    objectives = parse_objectives(sheet.objectives(options))
    names = [objective.name for objective in objectives]
    numeric = {*sheet.numeric_names(), *names}
    selection = sheet.select(names, [name for name in sheet.names if name not in numeric][:1])
    columns = list(map(column_of, objectives, selection.numbers))
    labels = next(iter(selection.texts), None)
    if sheet.labels:
        labels = (
            sheet.labels
            if isinstance(selection.places, range)
            else taken(sheet.labels, as_rows(selection.places))
        )
    table = Table(objectives, columns, labels, selection.rows)
    table.notes = (*(() if options.objectives else sheet.left_out(names)), *selection.notes)
    table.extras = Extras({name: sheet for name in sheet.names if name not in names}, selection.places)
    return table


def _from_floats(source: Source, options: ReadOptions) -> Table | None:
    """A long array of nothing but finite objectives, used as it is. Anything else goes the general way."""
    data = source.data if isinstance(source, InMemory) else None
    if type(data) is not np.ndarray or data.ndim != 2 or not is_long(len(data)):
        return None
    if data.dtype.kind != "f" or data.dtype.itemsize > 8 or not data.shape[1]:
        return None
    named = {f"c{position + 1}": values for position, values in enumerate(data.T)}
    objectives = parse_objectives(options.objectives or [Objective(name) for name in named])
    if {objective.name for objective in objectives} != set(named):
        return None
    columns = [FloatColumn(objective, named[objective.name]) for objective in objectives]
    return Table(objectives, columns) if all(map(_is_in_range, columns)) else None


def _is_in_range(column: FloatColumn) -> bool:
    is_finite = -_SAFE_FLOAT < float(column.least_key) <= float(column.greatest_key) < _SAFE_FLOAT
    return is_finite and column.extent.least_positive > 1 / _SAFE_FLOAT


def _sample(name: str, title: str, summary: str, objectives: str, eps: str) -> Sample:
    return Sample(name, title, summary, (f"{name}.csv",), eps, ReadOptions(parse_objectives(objectives)))


FAMILY = Family(
    "table",
    "Table of points",
    read,
    Table.from_json,
    GENERATORS,
    samples=(
        _sample("freight", "Freight offers", "Made-up offers for one shipment.", "price,hours", "0.4"),
        _sample("cars", "Electric cars", "Made-up cars; range is maximised.", "price,range:max", "0.15"),
        _sample(
            "freight3", "Freight, three objectives", "Made-up offers, with CO₂.", "price,hours,co2", "0.6"
        ),
        _sample(
            "laptops",
            "Laptops, four objectives",
            "Made-up laptops.",
            "price,weight,battery:max,speed:max",
            "0.3",
        ),
        _sample(
            "timestamps",
            "Nanosecond timestamps",
            "Arrival times that no float can tell apart.",
            "arrival,cost",
            "0.2",
        ),
    ),
)
