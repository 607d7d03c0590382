"""Quick figures of a fit, through matplotlib. The report has many more."""

import math
import statistics
from typing import TYPE_CHECKING, Any

import numpy as np

from ._errors import CylError

if TYPE_CHECKING:
    from ._fit import Fit

_ANGLES, _VALUES = 73, 60
_TURNS = {"deg": 360, "hours": 24, "rad": math.tau}

# The value's axis leaves out so much of the model at each end.
_TAIL = 0.005

# Values crowd near zero, as steps do, if the axis is so many medians long. It is then logarithmic, and spans at most a factor of _SPAN.
_CROWDED, _SPAN = 8, 1e4


def plot(fit: "Fit", data: dict[str, Any], has_rows: bool, kind: str, axes: Any) -> Any:
    if kind not in ("density", "residuals"):
        raise ValueError(f"kind must be 'density' or 'residuals', not {kind!r}.")
    if data.get("sphereDimension") is not None:
        raise CylError("A fit on the sphere is drawn by report().")
    try:
        import matplotlib.pyplot
    except ImportError as error:
        raise ImportError("plot needs matplotlib: pip install 'cyl[plot]'") from error
    axes = axes or matplotlib.pyplot.subplots()[1]
    if kind == "density":
        _density(fit, data, has_rows, axes)
    else:
        _residuals(fit, axes)
    is_at_means = kind == "density" and len(fit.terms) > 0
    axes.set_title(fit.name + ("\nat the covariates' means" if is_at_means else ""), parse_math=False)
    return axes


def _density(fit: "Fit", data: dict[str, Any], has_rows: bool, axes: Any) -> None:
    unit = "deg" if data.get("isBearing") else data["angleUnit"]
    scale, start = _TURNS[unit] / math.tau, -math.pi if unit == "rad" else 0
    low, median, high = fit.describe(quantiles=[_TAIL, 0.5, 1 - _TAIL])["quantiles"]["value"]
    is_log = low >= 0 and high > _CROWDED * median
    angles = start + np.linspace(0, math.tau, _ANGLES)
    values = np.geomspace(max(low, high / _SPAN), high, _VALUES) if is_log else np.linspace(low, high, _VALUES + 1)[1:]
    if is_log:
        axes.set_yscale("log", nonpositive="mask")
    if has_rows:
        rows = fit.residuals()
        axes.plot(((rows["angle"] - start) % math.tau + start) * scale, rows["value"], ".", color="0.45", markersize=3, zorder=1)
    heights = fit.density(angles[np.newaxis, :], values[:, np.newaxis])
    axes.contour(angles * scale, values, heights * values[:, np.newaxis] if is_log else heights, cmap="viridis")
    axes.set_xlabel(f"{' and '.join(data['directionColumns'])} ({unit})", parse_math=False)
    axes.set_ylabel(data.get("valueColumn") or "length", parse_math=False)


def _residuals(fit: "Fit", axes: Any) -> None:
    scores = np.sort(fit.residuals()["value_score"].dropna().to_numpy())
    normal = statistics.NormalDist()
    axes.plot([normal.inv_cdf((rank + 0.5) / len(scores)) for rank in range(len(scores))], scores, ".", markersize=3)
    axes.axline((0, 0), slope=1, color="0.45", linewidth=0.8)
    axes.set(xlabel="Normal quantile", ylabel="Residual of the value, as a normal score")
