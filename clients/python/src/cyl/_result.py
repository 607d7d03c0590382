"""A comparison, and its result."""

import html
import json
import os
from collections.abc import Iterator, Mapping
from typing import Any, Literal

import pandas as pd

from . import _pages as pages
from . import _tables as tables
from ._comparison import CHANGED, KEPT, Comparison
from ._data import source
from ._errors import CylError, warn
from ._fit import Fit
from ._flags import Attached, Flags, Path, absolute, plugin_flags
from ._lines import lines_frame
from ._tables import Json
from ._tool import call

_FORMAT_VERSION = 1

_NOT_RANKING = {"name", "parameters", "parameterNames", "covariance", "robustCovariance", "regimes", "terms", "design"}


class Result(Mapping[str, Fit]):
    """The fits by name, in rank order. It comes from ``compare``, from ``load`` or from a batch."""

    def __init__(self, text: str, plugins: Flags, comparison: Comparison | None = None, kept: Mapping[str, str] | None = None) -> None:
        self.raw: Json = json.loads(text)
        """The tool's JSON."""
        self._saved, self._plugins, self._comparison, self._kept = text.encode("utf-8"), plugins, comparison, dict(kept or {})
        self._fits = {model["name"]: Fit(model, self.raw, self._saved, plugins, comparison) for model in self.raw["models"]}

    def __getitem__(self, name: str) -> Fit:
        if name not in self._fits:
            raise KeyError(f"There is no model {name!r} in this result. It has {', '.join(self)}.")
        return self._fits[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._fits)

    def __len__(self) -> int:
        return len(self._fits)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Result) and self.raw == other.raw

    @property
    def best(self) -> Fit:
        """The fit that ranks first."""
        first = next(iter(self.values()))
        if first.rank is None:
            raise CylError("No model could be fitted.")
        return first

    @property
    def law(self) -> Fit | None:
        """The best law of one row, for sectors, quantiles and means. It is never a hidden Markov model."""
        return self._answer("law")

    @property
    def sequence(self) -> Fit | None:
        """The best model of the rows in their order; None unless a hidden Markov model beats the law."""
        return self._answer("sequence")

    @property
    def ranking(self) -> pd.DataFrame:
        """A row for each model, in rank order."""
        rows = [{name: field for name, field in model.items() if name not in _NOT_RANKING} for model in self.raw["models"]]
        table = tables.frame(rows, ["rank", "status", "parameter_count", "log_likelihood", "aic", "aicc", "bic", "akaike_weight"])
        table.insert(0, "model", list(self))
        return table.astype({"rank": "Int64"})

    @property
    def tests(self) -> pd.DataFrame:
        """The likelihood ratio tests. On a series, report ``robust_p_value``: ``p_value`` assumes independent rows."""
        first = ["null", "alternative", "hypothesis", "statistic", "df", "p_value", "robust_p_value", "bootstrap_p_value"]
        return tables.frame(self.raw["tests"], first)

    @property
    def estimates(self) -> pd.DataFrame:
        """A row for each model and parameter. On a series, report the ``robust_`` columns: the others assume independent rows."""
        rows = [
            {"model": name, "parameter": parameter, **estimate}
            for name, fit in self.items() for parameter, estimate in fit.raw["parameters"].items()
        ]
        return tables.frame(rows, ["model", "parameter", *tables.ESTIMATE_COLUMNS])

    @property
    def terms(self) -> pd.DataFrame:
        """A row for each model and term of its formula, with the Wald test."""
        rows = [{"model": name, **term} for name, fit in self.items() for term in tables.terms(fit.raw)]
        return tables.frame(rows, ["model", *tables.TERM_COLUMNS])

    @property
    def effects(self) -> pd.DataFrame:
        """A row for each model and effect of a covariate."""
        rows = [{"model": name, **effect} for name, fit in self.items() for effect in tables.effects(fit.raw)]
        return tables.frame(rows, ["model", *tables.EFFECT_COLUMNS])

    @property
    def notes(self) -> pd.DataFrame:
        """The warnings of the comparison, with their codes."""
        return tables.frame(tables.notes(self.raw), tables.NOTE_COLUMNS)

    @property
    def data(self) -> dict[str, Any]:
        """What was read: the columns, the unit, ``rows``, ``used``, and ``set_aside`` by reason."""
        return {tables.snake(name): field for name, field in self.raw["data"].items()}

    @property
    def is_series(self) -> bool:
        """Whether the rows were taken as a series, on which only the robust errors and p-values hold."""
        return any(fit.is_series for fit in self.values())

    def summary(self, format: Literal["table", "markdown", "latex"] = "table", *, full: bool = True) -> str:
        """The verdict, tables and notes, as the tool prints them. With ``full=False`` it is one page."""
        return pages.Text(call("show", {"format": format, "full": full}, ["-"], self._saved).checked())

    def states(self, data: Any = None, **flags: Any) -> pd.DataFrame:
        """Each row's most likely state and the probability of each, under the best mixture or chain. A frame's rows keep their index."""
        if data is None and "states" in self._kept:
            return self._kept_lines("states")
        for fit in self.values():
            if fit.raw.get("regimes"):
                return fit.states(data, **flags)
        raise CylError("No mixture or hidden Markov model is ranked, so there are no states.")

    def residuals(self, data: Any = None, **flags: Any) -> pd.DataFrame:
        """Each row's log-density, fitted means and residuals, under the best model. A frame's rows keep their index."""
        return self._kept_lines("residuals") if data is None and "residuals" in self._kept else self.best.residuals(data, **flags)

    def score(self, data: Any, **flags: Any) -> "Result":
        """Ranks these fits on new rows, which are read as the fitted ones were. Nothing is fitted."""
        return compare(data, **{**self._plugins, **flags, "from_": self})

    def plot(self, kind: Literal["density", "residuals"] = "density", ax: Any = None) -> Any:
        """Draws the best model, as ``Fit.plot`` does."""
        return self.best.plot(kind, ax)

    def as_file(self) -> Attached:
        """What lets a result stand for a saved one, as in ``batch(frame, by="animal", from_=result)``."""
        return Attached("result.json", self._saved)

    def report(self, path: Path | None = None, **flags: Any) -> str:
        """The page of tables and figures, which is also saved if a path is given. Keywords are flags such as ``orientation``.

        Unless ``compare`` had ``report=True``, as it has in a notebook, the comparison runs once more.
        """
        return pages.saved(self._file("report", flags), path)

    def save(self, path: Path) -> None:
        """Writes the tool's JSON, which ``load`` and the tool's ``--from`` open."""
        pages.write(path, self._saved.decode("utf-8"), (".json",))

    def __repr__(self) -> str:
        return f"{self._heading()}\n{self._outline().to_string(index=False, na_rep='', float_format='{:.2f}'.format)}"

    def _repr_html_(self) -> str:
        if "report" in self._kept:
            return pages.framed(self._kept["report"])
        notes = "".join(f"<li>{html.escape(text)}</li>" for text in self.raw["notes"])
        table = self._outline().to_html(index=False, na_rep="", float_format="{:.2f}".format)
        return f"<p>{html.escape(self._heading())}</p>{table}<ul>{notes}</ul>"

    def _heading(self) -> str:
        data, series = self.raw["data"], ", taken as a series" if self.is_series else ""
        order = "Saved fits, scored" if self.raw["options"].get("scoredFrom") else f"Ranking by {self.raw['options']['rankBy'].upper()}"
        return f"{order}: {data['used']:,} of {data['rows']:,} rows used{series}"

    def _answer(self, question: str) -> Fit | None:
        """Results of the earlier releases have no answers."""
        earlier = {"law": next((name for name, fit in self.items() if fit.rank and ":hmm" not in name), None)}
        name = self.raw.get("answers", earlier).get(question)
        return None if name is None else self[name]

    def _kept_lines(self, name: str) -> pd.DataFrame:
        return lines_frame(self._kept[name], self._comparison.rows if self._comparison else None, self.raw["data"])

    def _outline(self) -> pd.DataFrame:
        criterion = self.raw["options"]["rankBy"]
        criteria = [] if self.raw["options"].get("scoredFrom") else [criterion, f"delta_{criterion}"]
        table = self.ranking[["rank", "model", "status", "parameter_count", "log_likelihood", *criteria]]
        return table.assign(rank=[fit.rank or "" for fit in self.values()])

    def _file(self, name: str, flags: Flags) -> str:
        if name in self._kept and not flags:
            return self._kept[name]
        if self._comparison is None:
            raise CylError(f"A saved result does not hold the rows. For the {name}, compare them again with {name}=True.")
        outcome, kept = self._comparison.run({**flags, name: True})
        if json.loads(outcome.checked()) != self.raw:
            raise CylError(CHANGED)
        if not flags:
            self._kept.update(kept)
        return kept[name]


def compare(data: Any = None, angle: Any = None, value: Any = None, **flags: Any) -> Result:
    """Fits the models, ranks them, and tests the nested ones.

    ``data`` is a frame or a file's path. ``angle``, ``value`` and the other keywords for columns are a frame's labels, a file's names
    or positions from 1, or arrays. Every flag of ``cyl compare`` is a keyword::

        compare(frame, angle="wd", value="ws", unit="deg", rank_by="bic", profile=True, fix={"WeiSSVM.lambda": 0})
        compare(positions, track=["x", "y"], id="animal", models=["WeiSSVM", "WeiSSVM:hmm2"], states=True)
        compare(frame, auto=True, covariates="value ~ temp + daily(1)", where={"site": "north"})

    An index of timestamps is the ``time``, unless that is given or False. ``report``, ``states`` and ``residuals`` take a path,
    or True to keep them in the result alone. Each note becomes a ``CylWarning``.
    """
    if "format" in flags:
        raise TypeError("compare returns frames. For text, use result.summary(format=...).")
    flags.setdefault("report", pages.in_notebook())
    outputs = {name: flags.pop(name, None) for name in (*KEPT, "figures")}
    comparison = Comparison(source(data, {"angle": angle, "value": value, **flags}), os.getcwd())
    outcome, kept = comparison.run(outputs)
    if outcome.exit_code == 1 and outcome.output:
        causes = [f"\n{fit.name}: {fit.cause}" for fit in Result(outcome.output, {}).values() if fit.rank is None]
        raise CylError(outcome.error + "".join(causes), outcome.exit_code)
    return _announced(Result(outcome.checked(comparison.rows.hint), plugin_flags(flags), comparison, kept))


def load(path: Path, *, plugins: Path | list[Path] | None = None) -> Result:
    """Opens a result of ``Result.save`` or of ``cyl compare --format json``. Fits of your own models need their ``plugins``."""
    return _announced(read_result(absolute(path), plugin_flags({"plugins": plugins})))


def read_result(path: str, plugins: Flags) -> Result:
    try:
        text = tables.read_file(path)
        version = json.loads(text)["formatVersion"]
        if version > _FORMAT_VERSION:
            raise CylError(f"{path} has format version {version}, which needs a newer cyl package.")
        return Result(text, plugins)
    except (ValueError, KeyError, TypeError) as error:
        raise CylError(f"{path} is not the JSON of a comparison.") from error


def _announced(result: Result) -> Result:
    for note in tables.notes(result.raw):
        warn(note["text"], note["code"], note["model"])
    return result
