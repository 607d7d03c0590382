"""The tables that have a row for each row of the data: states and residuals."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from ._data import FIRST_LINE, Source
from ._tables import read_csv


def lines_frame(text: str, rows: Source | None, read: Mapping[str, Any]) -> pd.DataFrame:
    """For a frame, it has the frame's index, order, ids and times, so that it can be joined or merged back.

    ``read`` is the tool's account of the columns that it read.
    """
    table = read_csv(text)
    if "state" in table:
        table["state"] = table["state"].astype("Int64")
    if not pd.api.types.is_numeric_dtype(table["time"]):
        table["time"] = np.array(table["time"].fillna("NaT").tolist(), dtype="datetime64[us]")
    if rows is None or rows.index is None:
        return table
    table = by_row(table, rows)
    times, by = (read.get("times") or {}).get("columns", []), rows.flags.get("by") or []
    by = [by] if isinstance(by, str) else by
    own = {"id": read.get("idColumn"), "time": times[0] if len(times) == 1 else None, "group": by[0] if len(by) == 1 else None}
    for name, header in {**own, **{header: header for header in by}}.items():
        if name in table and header in rows.columns and (name != "time" or rows.columns[header].dtype.kind == "M"):
            table[name] = rows.columns[header]
    return table


def by_row(table: pd.DataFrame, rows: Source) -> pd.DataFrame:
    """A table with the column ``line``, as the rows of the frame that it came from."""
    return table.set_index("line").reindex(range(FIRST_LINE, FIRST_LINE + len(rows.index))).set_axis(rows.index)
