"""A call of ``cyl compare``, which can be made again."""

import json
import os
import tempfile
from dataclasses import dataclass, replace

from . import _tables as tables
from ._data import Source
from ._errors import CylError
from ._flags import Flags, absolute
from ._tables import Json
from ._tool import Outcome, call

# The files that a result keeps, by the flags that ask for them.
KEPT = {"report": "report.html", "states": "states.csv", "residuals": "residuals.csv"}

_RESAMPLING = {"bootstrap", "cv"}

# These say how to fit, and mean nothing when a saved fit is scored.
_FITTING = {*_RESAMPLING, "models", "covariates", "fix", "profile", "level", "order_states", "rank_by", "effort", "from", "from_"}

CHANGED = "The data, the plugins or the tool have changed since this result was computed. Compare again."


@dataclass(frozen=True)
class Comparison:
    rows: Source
    folder: str

    def run(self, outputs: Flags) -> tuple[Outcome, dict[str, str]]:
        """Also gives the text of each kept file. True asks for one without naming a path."""
        with tempfile.TemporaryDirectory(prefix="cyl-") as scratch:
            paths = {name: os.path.join(scratch, KEPT[name]) if path is True and name in KEPT else path for name, path in outputs.items()}
            flags = {**self.rows.flags, **paths, "format": "json"}
            outcome = call("compare", flags, [self.rows.path], self.rows.table, self.folder if os.path.isdir(self.folder) else None)
            wanted = [name for name in KEPT if paths.get(name) and outcome.exit_code == 0]
            return outcome, {name: tables.read_file(absolute(paths[name])) for name in wanted}

    def without_fitting(self) -> "Comparison":
        return self._without(_FITTING)

    def at_level(self, level: float, earlier: Json) -> Json:
        """The result with intervals of another level."""
        result: Json = json.loads(self._without(_RESAMPLING).run({"level": level})[0].checked())
        if result["data"]["sha256"] != earlier["data"]["sha256"]:
            raise CylError(CHANGED)
        return result

    def _without(self, names: set[str]) -> "Comparison":
        return replace(self, rows=replace(self.rows, flags={name: value for name, value in self.rows.flags.items() if name not in names}))
