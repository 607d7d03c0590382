"""Fit and rank models for cylindrical data, which pair an angle with a value.

    result = cyl.compare(frame, auto=True)
    result.ranking
    result.law.plot()
    result.law.predict(angle=[0, 90], unit="deg")

The ``cyl`` tool computes every number, and each of its flags is a keyword here: ``--rank-by bic`` is ``rank_by="bic"``.
Angles in results are radians.
"""

from ._batch import Batch, batch, merge
from ._errors import CylError, CylWarning, ToolNotFoundError
from ._fit import Fit
from ._result import Result, compare, load
from ._tool import find_tool, run, set_tool

__version__ = "0.3.0"

__all__ = [
    "Batch", "CylError", "CylWarning", "Fit", "Result", "ToolNotFoundError",
    "batch", "compare", "find_tool", "load", "merge", "run", "set_tool",
]
