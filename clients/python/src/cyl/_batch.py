"""Many comparisons at once."""

import json
import os
import pathlib
import re
import shutil
import tempfile
import weakref
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any

import pandas as pd

from . import _pages as pages
from . import _tables as tables
from ._data import Source, source
from ._errors import CylError, warn
from ._flags import Flags, Path, absolute, given, plugin_flags
from ._lines import lines_frame
from ._result import Result, read_result
from ._tool import Outcome, call


_LINE_TABLES = ("states", "residuals")


class Batch(Mapping[str, Result]):
    """The results of a batch by the names of its items, and the tables of its folder. Failed items are only in ``item_table``."""

    def __init__(self, folder: str, text: str, plugins: Flags, lines: Mapping[str, pd.DataFrame] | None = None) -> None:
        self.folder = folder
        self._text, self._plugins, self._lines, self._is_temporary = text, plugins, dict(lines or {}), False

    def __getstate__(self) -> dict[str, Any]:
        """A batch without ``out`` takes its folder along."""
        files = (path for path in pathlib.Path(self.folder).rglob("*") if self._is_temporary and path.is_file())
        contents = {path.relative_to(self.folder).as_posix(): path.read_bytes() for path in files}
        return {**{name: value for name, value in vars(self).items() if name != "_files"}, "contents": contents}

    def __setstate__(self, state: dict[str, Any]) -> None:
        contents = state.pop("contents", {})
        vars(self).update({"_lines": {}, "_is_temporary": False, **state})
        if not self._is_temporary:
            return
        self.folder = tempfile.mkdtemp(prefix="cyl-")
        self._own_folder()
        for name, content in contents.items():
            path = pathlib.Path(self.folder, name)
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)

    def __getitem__(self, item: str) -> Result:
        if str(item) not in self._files:
            raise KeyError(f"This batch has no result for {item!r}. Its item_table lists the items, and why any failed.")
        return read_result(self._files[str(item)], self._plugins)

    def __iter__(self) -> Iterator[str]:
        return iter(self._files)

    def __len__(self) -> int:
        return len(self._files)

    @property
    def standings(self) -> pd.DataFrame:
        """A row for each model: its wins, mean rank and mean Akaike weight."""
        return self._table("summary")

    @property
    def ranking(self) -> pd.DataFrame:
        """A row for each item and model."""
        return self._table("ranking").astype({"rank": "Int64"})

    @property
    def estimates(self) -> pd.DataFrame:
        """A row for each item, model and parameter."""
        return self._table("estimates")

    @property
    def regimes(self) -> pd.DataFrame:
        """A row for each item, mixture or chain, and figure of a state."""
        return self._table("regimes")

    @property
    def effects(self) -> pd.DataFrame:
        """A row for each item, model and effect of a covariate."""
        return self._table("effects")

    @property
    def tests(self) -> pd.DataFrame:
        """A row for each item and likelihood ratio test."""
        return self._table("tests")

    @property
    def item_table(self) -> pd.DataFrame:
        """A row for each item, failed ones too: its status, its best model, what was read, and any cause."""
        return self._table("items")

    @property
    def notes(self) -> pd.DataFrame:
        """Each item's notes, with their codes."""
        rows = [{"item": item, **note} for item, path in self._files.items() for note in tables.notes(json.loads(tables.read_file(path)))]
        return tables.frame(rows, ["item", *tables.NOTE_COLUMNS])

    def summary(self) -> str:
        """The standings and their notes, as the tool printed them."""
        return pages.Text(self._text)

    def states(self) -> pd.DataFrame:
        """Each row's most likely state under its item's best mixture or chain, if the batch ran with ``states=True``."""
        return self._line_table("states")

    def residuals(self) -> pd.DataFrame:
        """Each row's log-density, fitted means and residuals under its item's best model, if the batch ran with ``residuals=True``."""
        return self._line_table("residuals")

    def report(self, path: Path | None = None) -> str:
        """The page that sums the batch up, which is also saved if a path is given."""
        with tempfile.TemporaryDirectory(prefix="cyl-") as scratch:
            drawn = os.path.join(scratch, "report.html")
            outcome = call("merge", {"report": drawn}, [self.folder])
            if not _has_summary(outcome):
                outcome.checked()
            return pages.saved(tables.read_file(drawn), path)

    def __repr__(self) -> str:
        return self._text

    def _repr_html_(self) -> str | None:
        return pages.framed(self.report()) if os.path.exists(os.path.join(self.folder, "summary.csv")) else None

    @cached_property
    def _files(self) -> dict[str, str]:
        saved = self.item_table.dropna(subset=["result"])
        return {item: os.path.join(self.folder, path) for item, path in zip(saved["item"], saved["result"])}

    def _own_folder(self) -> None:
        self._is_temporary = True
        weakref.finalize(self, shutil.rmtree, self.folder, ignore_errors=True)

    def _line_table(self, name: str) -> pd.DataFrame:
        if name not in self._lines:
            raise CylError(f"Run the batch with {name}=True. With the same out folder, it fits nothing anew.")
        return self._lines[name].copy()

    def _table(self, name: str) -> pd.DataFrame:
        path = os.path.join(self.folder, f"{name}.csv")
        if not os.path.exists(path):
            raise CylError(f"{self.folder} has no summary. Once every shard is done, cyl.merge makes it.")
        return tables.read_csv(tables.read_file(path))


def batch(data: Any = None, angle: Any = None, value: Any = None, *, by: Any = None, out: Path | None = None, **flags: Any) -> Batch:
    """Ranks the models for each group of rows that agree in the columns ``by``, or for each of many files.

    ``data`` is a frame, or one or more files, folders or patterns. Every flag of ``cyl batch`` is a keyword, as in ``compare``.
    The same call resumes in the folder ``out``. Without one, the results last as long as the ``Batch``.
    Failed items are a warning, and so is each kind of note, once.
    """
    in_parts = bool(given(flags).keys() & {"shard", "slurm"})
    if in_parts and out is None:
        raise TypeError("Shards need a folder that lasts: give out.")
    many = list(data) if isinstance(data, (list, tuple, Iterator)) else []
    rows = source(os.fspath(many[0]) if many else data, {"angle": angle, "value": value, "by": by, **flags})
    if "slurm" in rows.flags and rows.index is not None:
        raise TypeError("A cluster reads files: save the frame, and give its path.")
    folder = tempfile.mkdtemp(prefix="cyl-") if out is None else absolute(out)
    try:
        done = _run(rows, [os.path.expanduser(path) for path in many] or [rows.path], folder, in_parts)
    except BaseException:
        if out is None:
            shutil.rmtree(folder, ignore_errors=True)
        raise
    if out is None:
        done._own_folder()
    return done


def merge(folder: Path, *, plugins: Path | list[Path] | None = None, **flags: Any) -> Batch:
    """Opens the folder of a batch, and sums up its shards if it has any. Fits of your own models need their ``plugins``."""
    outcome = call("merge", flags, [absolute(folder)])
    _check(outcome)
    return _announced(Batch(absolute(folder), outcome.output, plugin_flags({"plugins": plugins})))


def _run(rows: Source, files: list[str], folder: str, in_parts: bool) -> Batch:
    flags: dict[str, Any] = {**rows.flags, "out": folder}
    with tempfile.TemporaryDirectory(prefix="cyl-") as scratch:
        if rows.index is not None:
            # The name is the same each time, so that a later call can resume.
            files = [os.path.join(scratch, "frame.csv")]
            pathlib.Path(files[0]).write_bytes(rows.table)
        flags |= {name: os.path.join(scratch, f"{name}.csv") for name in _LINE_TABLES if flags.get(name) is True}
        outcome = call("batch", flags, files)
        _check(Outcome(outcome.exit_code, outcome.output, outcome.messages.replace(scratch + os.sep, "")), rows.hint)
        texts = {name: tables.read_file(absolute(flags[name])) for name in _LINE_TABLES if name in flags}
    done = Batch(folder, outcome.output, plugin_flags(flags))
    if texts:
        read: dict[str, Any] = next((result.raw["data"] for result in done.values()), {})
        done._lines = {name: lines_frame(text, rows, read) for name, text in texts.items()}
    return done if in_parts else _announced(done)


def _has_summary(outcome: Outcome) -> bool:
    """The tool prints one, and then exits with 1, if only some items failed."""
    return outcome.exit_code in (0, 1) and outcome.output != ""


def _check(outcome: Outcome, hint: str = "") -> None:
    if outcome.exit_code == 1 and _has_summary(outcome):
        outcome.warn()
        warn(outcome.error.splitlines()[0], "itemsFailed")
    else:
        outcome.checked(hint)


def _announced(done: Batch) -> Batch:
    # Notes on the batch as a whole, such as that its files differ in their units, are only in the summary's last list.
    for text in re.findall(r"^- (.*(?:\n  .*)*)", done.summary().partition("\nNotes\n")[2], re.MULTILINE):
        warn(text.replace("\n  ", " "))
    for code, notes in done.notes.groupby("code", sort=False):
        first = notes.iloc[0]
        warn(f"In {notes['item'].nunique()} of {len(done)} items. The first is {first['item']}: {first['text']}", code)
    return done
