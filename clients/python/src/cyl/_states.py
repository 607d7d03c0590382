"""The table of each row's state."""

from typing import Any

import numpy as np
import pandas as pd

from ._data import FIRST_LINE
from ._tables import read_csv


def states_frame(text: str, index: Any) -> pd.DataFrame:
    """For a frame's rows, it has their index and order, so that it can be joined to them."""
    table = read_csv(text)
    table["state"] = table["state"].astype("Int64")
    if not pd.api.types.is_numeric_dtype(table["time"]):
        table["time"] = np.array(table["time"].fillna("NaT").tolist(), dtype="datetime64[us]")
    if index is None:
        return table
    return table.set_index("line").reindex(range(FIRST_LINE, FIRST_LINE + len(index))).set_axis(index)
