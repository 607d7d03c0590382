"""The tool's JSON and CSV as frames. Its names become snake_case, and fields that it gains become columns."""

import io
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

Json = dict[str, Any]

ESTIMATE_COLUMNS = ["estimate", "standard_error", "lower", "upper", "robust_standard_error", "robust_lower", "robust_upper"]
NOTE_COLUMNS = ["code", "model", "text"]
TERM_COLUMNS = ["target", "term", "link", "df", "statistic", "p_value", "robust_p_value"]
EFFECT_COLUMNS = ["target", "term", "on", "change", "measure", *ESTIMATE_COLUMNS]

# These stay text in a CSV file even where they look like numbers, as the station 007 does.
_TEXT_COLUMNS = ["item", "file", "group", "id", "model", "best", "null", "alternative", "parameter", "sha256", "cause", "setAside"]

# JSON and CSV write 1.0 as 1, so only these columns are known to hold whole numbers.
_WHOLE = re.compile(r"rank|df|state|line|seed|rows|used|wins|power|harmonic|converged|limit|not_applicable|.*(count|failed|folds)")

# The tool puts an apostrophe before text that a spreadsheet would run as a formula.
_DEFUSED = re.compile(r"^'(?=\s*[-=+@])")


def snake(name: str) -> str:
    return re.sub(r"(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", "_", name).lower()


def flat(record: Mapping[str, Any], prefix: str = "") -> Json:
    """Nested fields under joined names. Parameters keep the names that their model gave them."""
    row: Json = {}
    for name, value in record.items():
        if isinstance(value, Mapping):
            row.update(value if name == "parameters" else flat(value, f"{prefix}{snake(name)}_"))
        elif isinstance(value, list):
            row.update(flat({f"{name}{place}": item for place, item in enumerate(value, 1)}, prefix))
        elif value is not None or name not in ("robust", "versusBest", "goodnessOfFit", "crossValidation"):
            row[prefix + snake(name)] = np.nan if value is None else value
    return row


def frame(records: Iterable[Mapping[str, Any]], first: Sequence[str] = ()) -> pd.DataFrame:
    """A row for each record. The first columns are there even if no record has them."""
    table = pd.DataFrame([flat(record) for record in records])
    return _with_floats(table.reindex(columns=[*first, *(name for name in table.columns if name not in first)]))


def _with_floats(table: pd.DataFrame) -> pd.DataFrame:
    return table.astype({name: float for name, kind in table.dtypes.items() if kind.kind == "i" and not _WHOLE.fullmatch(name)})


def native(value: Any) -> Any:
    """JSON with frames for its lists of records, and NaN for its nulls."""
    if isinstance(value, Mapping):
        return {snake(name): inner if name == "parameters" else native(inner) for name, inner in value.items()}
    if isinstance(value, list) and value and all(isinstance(item, Mapping) for item in value):
        return frame(value)
    return np.nan if value is None else value


def terms(model: Json) -> list[Json]:
    return [{name: field for name, field in term.items() if not isinstance(field, list)} for term in model.get("terms") or []]


def effects(model: Json) -> list[Json]:
    return [
        {"target": term["target"], "term": term["term"], **{name: effect[name] for name in ("on", "change", "measure")}, **effect["size"]}
        for term in model.get("terms") or [] for effect in term.get("effects") or []
    ]


def notes(result: Json) -> list[Json]:
    """Results of version 0.1 have no codes."""
    return result.get("noteDetails") or [{"code": "other", "model": None, "text": text} for text in result["notes"]]


def read_csv(text: str) -> pd.DataFrame:
    table = pd.read_csv(
        io.StringIO(text), float_precision="round_trip", dtype=dict.fromkeys(_TEXT_COLUMNS, object), low_memory=False,
        keep_default_na=False, na_values=[""],
    )
    for name in set(_TEXT_COLUMNS) & set(table.columns):
        if table[name].notna().any():
            table[name] = table[name].str.replace(_DEFUSED, "", regex=True)
    return _with_floats(table.rename(columns=snake))


def read_mixed(text: str) -> pd.DataFrame:
    """Numbers, perhaps beside covariates, whose names stay as they are."""
    return _with_floats(pd.read_csv(io.StringIO(text), float_precision="round_trip", keep_default_na=False, na_values=["", "NaN"]))


def read_file(path: str) -> str:
    with open(path, encoding="utf-8-sig", newline="") as file:
        return file.read()
