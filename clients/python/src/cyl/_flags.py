"""Keywords as the tool's flags. The tool decides which flags exist, so a new one needs no new client."""

import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

Flags = Mapping[str, Any]
Path = str | os.PathLike[str]

# A comma is no separator in these, so a list repeats the flag.
_REPEATED = {"plugins", "sbatch", "at", "over", "covariates", "where"}

_PATHS = {"plugins", "report", "figures", "states", "residuals", "out", "from"}


@dataclass(frozen=True)
class Attached:
    """A flag's file, which is written for one call."""

    name: str
    content: bytes


def arguments(flags: Flags) -> list[str]:
    """Each value is joined to its flag by '=', so that none can pass for another flag."""
    words = []
    for keyword, value in flags.items():
        name = keyword.rstrip("_").replace("_", "-")
        flag = "-n" if name == "n" else f"--{name}"
        if name == "rounded" and value is True:
            value = "auto"
        if isinstance(value, (bool, np.bool_)) or value is None:
            words += [flag] if value else []
            continue
        entries = [os.path.expanduser(entry) if name in _PATHS else entry for entry in _entries(value)]
        words += [f"{flag}={entry}" for entry in (entries if name in _REPEATED else [",".join(entries)])]
    return words


def given(flags: Flags) -> dict[str, Any]:
    """Without the flags that are left at their defaults."""
    return {name: value for name, value in flags.items() if value is not None and value is not False}


def absolute(path: Path) -> str:
    return os.path.abspath(os.path.expanduser(path))


def plugin_flags(flags: Flags) -> dict[str, Any]:
    """What later calls need to find the same models, from any working directory."""
    plugins = flags.get("plugins")
    return given({"plugins": plugins and [absolute(path) for path in _entries(plugins)], "timeout": flags.get("timeout")})


def _entries(value: Any) -> Iterator[str]:
    if isinstance(value, os.PathLike):
        yield os.fspath(value)
    elif isinstance(value, Mapping):
        for key, inner in value.items():
            yield from (f"{key}{'.' if isinstance(inner, Mapping) else '='}{entry}" for entry in _entries(inner))
    elif isinstance(value, Iterable) and not isinstance(value, str):
        for item in value:
            yield from _entries(item)
    else:
        yield number(value) if isinstance(value, (float, np.floating)) else str(value)


def number(value: Any) -> str:
    """The shortest digits that give the same number again."""
    return repr(float(value)).removesuffix(".0")
