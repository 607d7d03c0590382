"""Fails unless a tool still has the flags, JSON fields, CSV columns and names of a released one.

Usage: same_interface.py RELEASED_TOOL TOOL RELEASED_EXAMPLES
"""

import json
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

WEISSVM = "--model WeiSSVM --parameters alpha=2,beta=0.5,mu=1,kappa=1.2,lambda=0.6"
TRACK = "track.csv --track easting,northing --id animal --time time --models GammaVonMises:mix2,GammaVonMises:hmm2"

# A call is left out for a release that refuses it.
CALLS = [
    "models",
    "compare periwinkle.csv --models all --bootstrap 3 --cv 2",
    "compare station.csv --rounded auto --time time",
    f"compare {TRACK}",
    f"density {WEISSVM} --at=1,2",
    f"describe {WEISSVM}",
    f"describe {WEISSVM} --sectors 4",
    f"predict {WEISSVM} --at-angle=1",
    f"predict {WEISSVM} --at-value=1",
]


def fields(node: object, path: str) -> Iterator[str]:
    """The path of every field. A list's item goes by its name, if it has one."""
    yield path
    if isinstance(node, dict):
        for key, value in node.items():
            yield from fields(value, f"{path}/{key}")
    elif isinstance(node, list):
        for item in node:
            yield from fields(item, f"{path}/{item.get('name', '') if isinstance(item, dict) else ''}")


def columns(table: str, source: str) -> Iterator[str]:
    """With their positions, since a script may go by those."""
    for position, name in enumerate(table.partition("\n")[0].split(",") if table else []):
        yield f"{source}: column {position + 1} is {name}"


def interface(tool: str, examples: str) -> set[str]:
    def run(call: str, *more: str) -> str:
        return subprocess.run([tool, *call.split(), *more], cwd=examples, capture_output=True, text=True).stdout

    found: set[str] = set()
    commands = re.findall(r"^  ([a-z]+)(?: <\S+>)?  ", run("--help"), re.MULTILINE)
    for command in [*commands, "plugin new", "plugin check"]:
        # Asking with -h shows that it works, though not every release lists it.
        flags = re.findall(r"^  (--?[a-z-]+)", run(command, "-h"), re.MULTILINE)
        found.update(f"{command} {flag}" for flag in flags if flag != "-h")
    for call in CALLS:
        found.update(fields(json.loads(run(call, "--format", "json") or "null"), f"{call}: "))
        found.update(columns(run(call, "--format", "csv"), call))
    with tempfile.TemporaryDirectory() as folder:
        run("batch periwinkle.csv --out", folder)
        for table in Path(folder).glob("*.csv"):
            found.update(columns(table.read_text(encoding="utf-8"), f"batch {table.name}"))
    return found


def main() -> None:
    released_tool, tool, examples = sys.argv[1:]
    released = interface(released_tool, examples)
    if not {"compare --models", "batch ranking.csv: column 4 is model"} <= released:
        sys.exit("The released tool did not run.")
    lost = sorted(released - interface(tool, examples))
    if lost:
        sys.exit("Lost since the release:\n" + "\n".join(lost))
    print(f"all {len(released)} flags, fields and columns of the release are kept")


if __name__ == "__main__":
    main()
