"""One model's fit."""

import json
import math
import os
import secrets
from typing import Any, Literal

import numpy as np
import numpy.typing as npt
import pandas as pd

from . import _pages as pages
from . import _plots as plots
from . import _tables as tables
from ._comparison import CHANGED, Comparison
from ._data import attached, source
from ._errors import CylError, warn
from ._flags import Attached, Flags, number
from ._lines import by_row, lines_frame
from ._tables import Json
from ._tool import call

Unit = Literal["rad", "deg", "hours"]
Numbers = npt.NDArray[np.float64]

_HALF_TURNS = {"rad": math.pi, "deg": 180, "hours": 12}

# So many numbers fit into the 32,767 characters of a command line on Windows.
_NUMBERS_PER_CALL = 1000


class Fit:
    """A model in a comparison, as in ``result["WeiSSVM"]``. Angles are radians, and what is unknown is NaN."""

    def __init__(self, fields: Json, result: Json, saved: bytes, plugins: Flags, comparison: Comparison | None = None) -> None:
        self.raw = fields
        """This model's part of the tool's JSON."""
        self._result, self._saved, self._plugins, self._comparison = result, saved, plugins, comparison

        self.name: str = fields["name"]
        self.status: str = fields["status"]
        """converged, limit, failed or notApplicable."""
        self.cause: str | None = fields.get("cause")
        """Why it did not converge."""
        self.rank: int | None = fields.get("rank")
        self.parameter_count: int = fields["parameterCount"]
        self.log_likelihood = self._figure("logLikelihood")
        self.aic = self._figure("aic")
        self.aicc = self._figure("aicc")
        self.bic = self._figure("bic")
        self.clic = self._figure("clic")
        self.clbic = self._figure("clbic")
        self.akaike_weight = self._figure("akaikeWeight")
        self.is_series: bool = (result.get("dependence") or {}).get("rows") == "series"
        """Whether the rows were taken as a series, on which only the robust errors hold."""

    @property
    def parameters(self) -> pd.Series:
        """The estimates by name, held ones included."""
        return self.estimates["estimate"].rename(self.name)

    @property
    def estimates(self) -> pd.DataFrame:
        """A row for each parameter, with the robust error and interval of a series beside those for independent rows."""
        table = tables.frame(self.raw["parameters"].values(), tables.ESTIMATE_COLUMNS)
        return table.set_axis(pd.Index(list(self.raw["parameters"]), name="parameter", dtype=object))

    @property
    def covariance(self) -> pd.DataFrame:
        """The covariance to report: the robust one on a series. The corner of the frame says which it is."""
        return self._covariance(self.is_series)

    @property
    def plain_covariance(self) -> pd.DataFrame:
        """The covariance for independent rows, which is too small on a series."""
        return self._covariance(robust=False)

    @property
    def intervals(self) -> pd.DataFrame:
        """The intervals to report: the robust ones on a series. An angle's runs upward, so lower may exceed upper."""
        ends = self.estimates[["robust_lower", "robust_upper"] if self.is_series else ["lower", "upper"]]
        return ends.set_axis(pd.Index(["lower", "upper"], name=_label(self.is_series)), axis="columns")

    def conf_int(self, level: float = 0.95) -> pd.DataFrame:
        """The intervals at a level of confidence. For another than that of ``compare``, the comparison runs once more."""
        if level == (self.raw.get("level") or 0.95):
            return self.intervals
        result = self._own_rows("intervals of another level").at_level(level, self._result)
        return Fit(next(model for model in result["models"] if model["name"] == self.name), result, b"", {}).intervals

    @property
    def terms(self) -> pd.DataFrame:
        """A row for each term of its formula, with the Wald test. On a series, report ``robust_p_value``."""
        return tables.frame(tables.terms(self.raw), tables.TERM_COLUMNS)

    @property
    def effects(self) -> pd.DataFrame:
        """What a change in each covariate does: as a factor, a difference, a turn or an odds ratio, by ``measure``."""
        return tables.frame(tables.effects(self.raw), tables.EFFECT_COLUMNS)

    @property
    def regimes(self) -> pd.DataFrame:
        """A mixture's or a chain's estimates by state: its parameters, its share, and in a chain its mean dwell and its transitions."""
        rows = []
        for place, state in enumerate(self._states(), 1):
            transitions = {f"to{other}": transition for other, transition in enumerate(state["transitions"] or [], 1)}
            derived = {"share": state["share"], "mean_dwell": state["meanDwell"], **transitions}
            quantities = [*state["parameters"].items(), *derived.items()]
            quantities += [(tables.snake(name), {"estimate": state[name]}) for name in ("mean", "meanDirection") if name in state]
            rows += [{"state": place, "quantity": name, **estimate} for name, estimate in quantities if estimate]
        return tables.frame(rows, ["state", "quantity", *tables.ESTIMATE_COLUMNS]).set_index(["state", "quantity"])

    @property
    def transitions(self) -> pd.DataFrame:
        """A chain's transition matrix."""
        states = self._states()
        if states[0]["transitions"] is None:
            raise AttributeError(f"{self.name} is a mixture, which has no transitions.")
        places = pd.RangeIndex(1, len(states) + 1)
        probabilities = [[transition["estimate"] for transition in state["transitions"]] for state in states]
        return pd.DataFrame(probabilities, index=places.rename("from"), columns=places.rename("to"), dtype=float)

    def predict(
        self, angle: Any = None, value: npt.ArrayLike | None = None, *, unit: Unit | None = None, **flags: Any
    ) -> pd.DataFrame:
        """The law of the value at each angle, or of the angle at each value, as in ``predict(angle=[0, 90], unit="deg")``.

        A frame of new rows is read by the fit's own columns and unit. Its rows get the value given their angle and covariates;
        without angles, the angle given their value; and with neither, their means. Other angles are radians unless ``unit`` says
        otherwise, and so are predicted ones. 95% of new rows fall from ``lower`` to ``upper``. A missing point gets a missing row.

        Other keywords are the flags of ``cyl predict``, such as ``quantiles=[0.5, 0.9]`` or ``given={"temp": 10}``.
        """
        if hasattr(angle, "columns") and value is None:
            return self._predict_rows(angle, {"unit": unit, **flags})
        if angle is None and value is None and self.raw.get("terms"):
            return tables.read_csv(self._call("predict", flags, "csv"))
        if (angle is None) == (value is None):
            raise TypeError("Give a frame of new rows; or angle, to predict the value; or value, to predict the angle.")
        if hasattr(flags.get("given"), "columns"):
            raise TypeError("Put the angles or values in the frame of covariates, and pass that first.")
        name, asked = ("angle", angle) if value is None else ("value", value)
        shown = _numbers(asked).ravel()
        points = _within_turn(_radians(shown, unit or "rad")) if value is None else shown
        distinct = np.unique(points[~np.isnan(points)])

        # With no point to ask about, any will do to learn the columns.
        batches = np.split(distinct, range(_NUMBERS_PER_CALL, len(distinct), _NUMBERS_PER_CALL)) if len(distinct) else [np.ones(1)]
        texts = [self._call("predict", {f"at_{name}": batch, **flags}, "csv") for batch in batches]
        table = pd.concat(map(tables.read_mixed, texts)).set_axis(np.concatenate(batches)).reindex(points)
        table = table.iloc[:, list(table).index("mean" if value is None else "mean_direction"):]
        table.insert(0, name, shown)
        return table.set_axis(asked.index if isinstance(asked, pd.Series) else pd.RangeIndex(len(table)))

    def density(self, angle: npt.ArrayLike, value: npt.ArrayLike, *, unit: Unit = "rad", log: bool = False, **flags: Any) -> Numbers:
        """The density per radian and per unit of the value, whatever ``unit`` the angles are given in.

        The arguments broadcast, so a column of angles and a row of values give a grid. On the sphere, the last axis of ``angle``
        holds the coordinates of a direction. Covariates are at their means, unless they are ``given``.
        """
        is_spherical = self._result["data"].get("sphereDimension") is not None
        direction = list(np.moveaxis(_numbers(angle), -1, 0)) if is_spherical else [_within_turn(_radians(_numbers(angle), unit))]
        points = np.stack(np.broadcast_arrays(*direction, _numbers(value)), axis=-1)
        known = ~np.isnan(points).any(axis=-1)
        logs = np.full(points.shape[:-1], np.nan)
        if known.any():
            names = [f"x{axis}" for axis in range(1, len(direction) + 1)] if is_spherical else ["angle_rad"]
            lines = [",".join([*names, "value"]), *(",".join(map(number, point)) for point in points[known].tolist()), ""]
            reading: Flags = {"vector": names} if is_spherical else {"angle": "angle_rad"}
            setting: Flags = {"given": "means"} if len(self.terms) else {}
            options: Flags = {**reading, **setting, "value": "value", "decimal": "point", **flags}
            text = self._call("density", options, "csv", "\n".join(lines).encode())
            logs[known] = tables.read_mixed(text)["log_density"].to_numpy()
        densities: Numbers = logs[()] if log else np.exp(logs)
        return densities

    def residuals(self, data: Any = None, **flags: Any) -> pd.DataFrame:
        """Each row's log-density, fitted means and residuals: of the fitted rows, or of new ones, read as those were."""
        return self._lines("residuals", data, flags)

    def states(self, data: Any = None, **flags: Any) -> pd.DataFrame:
        """Each row's most likely state and the probability of each: of the fitted rows, or of new ones."""
        self._states()
        return self._lines("states", data, flags)

    def summary(self) -> str:
        """Its standing, estimates, tests of terms, transitions and notes."""
        parts = [repr(self)]
        if not self.terms.empty:
            parts.append(f"Wald tests\n{self.terms.dropna(axis='columns', how='all').to_string(index=False)}")
        if self.raw.get("regimes") and self._states()[0]["transitions"]:
            parts.append(f"Transitions\n{self.transitions.to_string(float_format='{:.3f}'.format)}")
        notes = [f"- {note['text']}" for note in tables.notes(self._result) if note["model"] in (None, self.name)]
        return pages.Text("\n\n".join([*parts, *(["\n".join(["Notes", *notes])] if notes else [])]))

    def plot(self, kind: Literal["density", "residuals"] = "density", ax: Any = None) -> Any:
        """Draws the rows under the density's contours, or a normal Q-Q plot of the residuals. Returns matplotlib's axes."""
        return plots.plot(self, self._result["data"], self._comparison is not None, kind, ax)

    def simulate(self, n: int | None = None, *, seed: int | None = None, **flags: Any) -> pd.DataFrame:
        """Draws rows, with the columns ``angle_rad`` and ``value``. Without a seed, each call gives new ones.

        With a frame of covariates as ``given``, it draws a row for each of those.
        """
        chosen = secrets.randbits(63) if seed is None else seed
        table = tables.read_mixed(self._call("simulate", {"n": n, "seed": chosen, **flags}))
        table.attrs["seed"] = chosen
        return table

    def describe(self, data: Any = None, **flags: Any) -> dict[str, Any]:
        """Moments, correlations and quantiles, with frames for tables, such as that of ``sectors=12``.

        Keywords are the flags of ``cyl describe``. With data, as ``compare`` takes them, ``sample`` holds the same figures for those.
        """
        if data is None:
            text = self._call("describe", flags, "json")
        else:
            rows = source(data, flags)
            text = self._call("describe", rows.flags, "json", rows.table or rows.path)
        return dict(tables.native(json.loads(text)))

    def __repr__(self) -> str:
        standing = self.status if self.cause is None else f"{self.status} ({self.cause})"
        if self.rank is None:
            return f"{self.name}: {standing}"
        columns = ["estimate", *(f"robust_{name}" if self.is_series else name for name in ("standard_error", "lower", "upper"))]
        heading = f"{self.name}: {standing}, rank {self.rank}, log-likelihood {self.log_likelihood:.2f}"
        heading += "" if math.isnan(self.aic) else f", AIC {self.aic:.2f}"
        return f"{heading}\n{self.estimates[columns].rename_axis(None).to_string()}\nAngles are in radians."

    def _figure(self, name: str) -> float:
        return math.nan if self.raw.get(name) is None else float(self.raw[name])

    def _covariance(self, robust: bool) -> pd.DataFrame:
        names = self.raw.get("parameterNames") or list(self.raw["parameters"])
        matrix = self.raw.get("robustCovariance" if robust else "covariance")
        return pd.DataFrame(matrix or None, index=names, columns=pd.Index(names, name=_label(robust), dtype=object), dtype=float)

    def _states(self) -> list[Json]:
        if not self.raw.get("regimes"):
            raise AttributeError(f"{self.name} is not a fitted mixture or hidden Markov model.")
        return list(self.raw["regimes"]["states"])

    def _own_rows(self, purpose: str) -> Comparison:
        if self._comparison is None:
            raise CylError(f"A saved result does not hold the rows. For the {purpose}, give them, or compare them again.")
        return self._comparison

    def _lines(self, name: str, data: Any, flags: Flags) -> pd.DataFrame:
        """The saved fit is scored, so nothing is fitted again."""
        scoring = self._own_rows(name).without_fitting() if data is None else Comparison(source(data, flags), os.getcwd())
        outcome, kept = scoring.run({**self._plugins, "from": Attached("result.json", self._saved), "models": self.name, name: True})
        read = json.loads(outcome.checked(scoring.rows.hint))["data"]
        if data is None and read["sha256"] != self._result["data"]["sha256"]:
            raise CylError(CHANGED)
        return lines_frame(kept[name], scoring.rows, read)

    def _predict_rows(self, data: Any, flags: Flags) -> pd.DataFrame:
        rows = source(data, {})
        table = tables.read_mixed(self._call("predict", flags, "csv", rows.table, rows.hint))
        if "quantity" in table:
            names = {"estimate": "", "standard_error": "_standard_error", "lower": "_lower", "upper": "_upper"}
            wide = table.pivot(index="line", columns="quantity")
            order = [(figure, quantity) for quantity in table["quantity"].unique() for figure in names]
            labels = [tables.snake(quantity).replace(".", "_") + names[figure] for figure, quantity in order]
            table = wide[order].set_axis(labels, axis="columns").reset_index()
        return by_row(table, rows)

    def _call(self, command: str, flags: Flags, form: str | None = None, rows: bytes | str | None = None, hint: str = "") -> str:
        """Runs a command on this fit, and on rows that are given as CSV or by a file's path."""
        chosen = {**self._plugins, **{name: attached(name, value) for name, value in flags.items()}}
        chosen |= {"model": self.name, "format": form, "from": Attached("result.json", self._saved)}
        if isinstance(rows, bytes):
            return call(command, chosen, ["-"], rows).checked(hint)
        return call(command, chosen, [rows] if rows else []).checked()


def _label(robust: bool) -> str:
    return "robust" if robust else "independent rows"


def _numbers(array: Any) -> Numbers:
    """None, pandas' NA and the masked entries of a masked array all become NaN."""
    items = np.asarray(array.tolist() if hasattr(array, "recordmask") else array)
    return np.asarray(np.where(pd.isna(items), np.nan, items) if items.dtype == object else items, dtype=np.float64)


def _within_turn(radians: Numbers) -> Numbers:
    """The tool doubts angles beyond a turn, but a grid may well pass one."""
    if (np.abs(radians) > 2 * math.tau).any():
        warn('Some angles exceed two full turns. If they are degrees, give unit="deg".', "unitAssumed")
    return np.fmod(radians, math.tau)


def _radians(angles: Numbers, unit: str) -> Numbers:
    if unit not in _HALF_TURNS:
        raise ValueError(f"unit must be 'rad', 'deg' or 'hours', not {unit!r}.")
    return angles if unit == "rad" else angles / _HALF_TURNS[unit] * math.pi
