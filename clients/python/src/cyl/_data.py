"""A file, a frame or arrays, as the tool reads them."""

import os
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from ._flags import Attached, Flags, given, number

_ONE_COLUMN = {"angle", "value", "u", "v", "longitude", "latitude", "weight", "id"}
_SOME_COLUMNS = {"vector", "track", "track_lonlat", "time", "by"}
_ARRAYS = (np.ndarray, pd.Series, pd.Index, pd.api.extensions.ExtensionArray)

# The tool takes these for missing values, so a header such as "N,NA" would pass for a row.
_MISSING_WORDS = {"M", "NA"}

# The header is line 1.
FIRST_LINE = 2


@dataclass(frozen=True)
class Source:
    """A file's path, or a frame's rows as CSV with its index; and the flags, which name columns as the tool will know them."""

    flags: dict[str, Any]
    path: str = "-"
    table: bytes = b""
    index: Any = None
    columns: Mapping[str, Any] = field(default_factory=dict)
    """A frame's columns by their headers, from which a table of its rows takes its ids and times unchanged."""

    @property
    def hint(self) -> str:
        return "" if self.index is None else f" (Line {FIRST_LINE} is the frame's first row.)"


def source(data: Any, flags: Flags) -> Source:
    chosen = {name: attached(name, value) for name, value in given(flags).items()}
    if isinstance(data, (str, os.PathLike)):
        if arrays := [name for name, value in chosen.items() if _is_array(name, value, None)]:
            raise TypeError(f"With a file, {arrays[0]} names a column. Arrays go with a frame, or without data.")
        return Source(chosen, os.path.expanduser(data))
    if chosen.setdefault("decimal", "point") != "point":
        raise ValueError("decimal is for files. In a frame, turn text with decimal commas into numbers first.")
    table = _Table(data)
    if flags.get("time") is None:
        chosen = {**table.places(has_ids=bool(chosen.keys() & {"id", "by"})), **chosen}
    for name, value in chosen.items():
        if _is_array(name, value, table):
            chosen[name] = table.add(name, value)
        elif name in _ONE_COLUMN:
            chosen[name] = table.find(value)
        elif name in _SOME_COLUMNS:
            labels = [value] if table.has(value) or not pd.api.types.is_list_like(value) else value
            chosen[name] = [table.find(label, in_list=True) for label in labels]
    if not table.columns:
        raise TypeError("Give a frame or a file's path, or arrays as in angle=directions, value=speeds.")
    return Source(chosen, table=table.csv(), index=table.index, columns=table.by_header())


def attached(name: str, value: Any) -> Any:
    """A result to score, or a frame of covariates, as a file."""
    if name == "given" and getattr(value, "ndim", None) == 2:
        rows = source(value, {})
        return Attached("given.csv", rows.table)
    return value.as_file() if hasattr(value, "as_file") else value


def _is_array(name: str, value: Any, table: "_Table | None") -> bool:
    if name == "by" and isinstance(value, list):
        # A list names columns, unless it has an entry for each row.
        return table is not None and (not table.columns or (len(value) == len(table.index) and not all(map(table.has, value))))
    if name in ("time", "by"):
        return isinstance(value, (range, *_ARRAYS))
    return name in _ONE_COLUMN and isinstance(value, (list, range, *_ARRAYS))


class _Table:
    """Every column goes to the tool, which may guess among them, and whose newer flags may name any."""

    def __init__(self, data: Any) -> None:
        if hasattr(data, "to_pandas"):
            data = data.to_pandas()
        if not (data is None or isinstance(data, Mapping) or getattr(data, "ndim", None) == 2):
            raise TypeError("The data must be a frame or a file's path. For arrays, write angle=directions, value=speeds.")
        frame = pd.DataFrame(data)
        self.index = frame.index
        self._levels: list[tuple[Hashable, bool]] = []
        self.labels: list[Hashable] = []
        self.headers: list[str] = []
        self.columns: list[Any] = []
        for position, label in enumerate(frame.columns):
            self._append(label, frame.iloc[:, position])
        for level, label in enumerate(frame.index.names):
            values = frame.index.get_level_values(level)
            values = values.to_timestamp() if isinstance(values, pd.PeriodIndex) else values
            is_time = isinstance(values, pd.DatetimeIndex)
            if label is None and is_time:
                self._append(object(), values, "time")
            elif label is not None and label not in self.labels:
                self._append(label, values)
            elif label is None:
                continue
            self._levels.append((self.labels[-1] if label is None else label, is_time))

    def places(self, has_ids: bool) -> dict[str, Any]:
        """An index of timestamps is the time, and a second level beside it names the tracks."""
        times, others = ([label for label, is_time in self._levels if is_time == wanted] for wanted in (True, False))
        if len(times) != 1:
            return {}
        return {"time": times[0], "id": others[0]} if len(others) == 1 and not has_ids else {"time": times[0]}

    def by_header(self) -> dict[str, Any]:
        return {header: column.array.copy() for header, column in zip(self.headers, self.columns)}

    def has(self, label: Any) -> bool:
        return isinstance(label, Hashable) and label in self.labels

    def add(self, flag: str, array: Any) -> str:
        column = pd.Series(array)
        if not self.columns:
            self.index = column.index
        elif len(column) != len(self.index):
            raise ValueError(f"{flag} has {len(column)} rows, and the other columns have {len(self.index)}.")
        elif isinstance(array, pd.Series) and not column.index.equals(self.index):
            raise ValueError(f"{flag} has another index than the other columns. Align them, or pass its .to_numpy().")
        self._append(object(), column, flag if column.name is None else column.name)
        return self.headers[-1]

    def find(self, label: Any, in_list: bool = False) -> str:
        """Text that is no label is left to the tool, which knows looser names and lists the columns when it fails."""
        if not self.has(label):
            if isinstance(label, str):
                return label
            raise KeyError(f"The frame has no column {label!r}. Its columns are {', '.join(self.headers)}.")
        if self.labels.count(label) > 1:
            raise ValueError(f"The frame has several columns named {label!r}.")
        position = self.labels.index(label)
        return str(position + 1) if in_list and "," in self.headers[position] else self.headers[position]

    def csv(self) -> bytes:
        lines = [",".join(map(_quoted, self.headers)), *map(",".join, zip(*map(_cells, self.columns))), ""]
        return "\n".join(lines).encode("utf-8", "replace")

    def _append(self, label: Hashable, column: Any, name: Any = None) -> None:
        self.labels.append(label)
        self.columns.append(pd.Series(column))
        self.headers.append(_header(label if name is None else name, self.headers))


def _header(label: Any, taken: Sequence[str]) -> str:
    """A name that the tool reads as it stands, and cannot take for a number, a position or another column."""
    name = " ".join((" ".join(map(str, label)) if isinstance(label, tuple) else str(label)).split()).strip("'\" ")
    if name[:1].isdigit() or not any(letter.isalpha() for letter in name):
        name = f"column {name}".strip()
    while name in taken or name.upper() in _MISSING_WORDS:
        name += "_"
    return name


def _quoted(text: str) -> str:
    """One line a row, so that a line's number gives the row."""
    return '"' + text.replace('"', '""').replace("\r", " ").replace("\n", " ").replace("\0", " ") + '"'


def _cells(column: Any) -> list[str]:
    if isinstance(column.dtype, pd.CategoricalDtype):
        names = [*_cells(pd.Series(column.cat.categories)), ""]
        return [names[code] for code in column.cat.codes.tolist()]
    if column.dtype.kind == "m":
        column = column / pd.Timedelta(seconds=1)
    missing = column.isna().tolist()
    if column.dtype.kind == "f":
        # A float32 keeps its own shortest digits: 0.1 is on a grid of tenths, and 0.10000000149 is not.
        numbers = column.to_numpy(getattr(column.dtype, "numpy_dtype", None), na_value=np.nan)
        digits = map(repr, numbers.tolist()) if numbers.dtype == np.float64 else numbers.astype(str).tolist()
        return ["NA" if absent else text.removesuffix(".0") for absent, text in zip(missing, digits)]
    return ["" if absent else _cell(item) for absent, item in zip(missing, column.tolist())]


def _cell(item: Any) -> str:
    if isinstance(item, (float, np.floating)):
        return number(item)
    if isinstance(item, (int, np.integer, np.bool_)):
        return str(item).lower()
    return str(item.isoformat()) if isinstance(item, pd.Timestamp) else _quoted(str(item))
