"""Finding and running the tool."""

import importlib.util
import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ._errors import CylError, ToolNotFoundError, warn
from ._flags import Attached, Flags, Path, absolute, arguments
from ._wording import in_keywords

_HOW_TO_GET = (
    "Install the wheel for your platform, which carries the tool. Or unpack the archive cyl-VERSION-PLATFORM, which needs no .NET, "
    "and put its folder on the PATH or name the program with cyl.set_tool(path) or the environment variable CYL_TOOL. "
    "In a clone of Cyl, packaging/archives and packaging/wheels build them."
)

# Long enough for the tool to save what a batch has finished. A plugin that hangs is then killed.
_SECONDS_TO_STOP = 3

# A message goes on over the indented lines below it.
_WARNING = re.compile(r"^warning: (.*(?:\n[ \t].*)*)", re.MULTILINE)
_ERROR = re.compile(r"^error: (.*(?:\n(?!warning: |error: ).*)*)", re.MULTILINE)

_chosen: str | None = None


def set_tool(path: Path | None) -> None:
    """Names the ``cyl`` program, or its folder, for all later calls. None goes back to searching."""
    global _chosen
    _chosen = None if path is None else _program(os.fspath(path), "set_tool")


def find_tool() -> str:
    """The program in use: that of ``set_tool``, else of CYL_TOOL, else the wheel's own, else the first on the PATH."""
    if _chosen:
        return _chosen
    if named := os.environ.get("CYL_TOOL"):
        return _program(named, "CYL_TOOL")
    if (carried := importlib.util.find_spec("cyl_tool")) and carried.origin:
        return _program(os.path.join(os.path.dirname(carried.origin), "bin"), "The wheel")
    if found := shutil.which("cyl"):
        return absolute(found)
    raise ToolNotFoundError(f"The cyl tool was not found. {_HOW_TO_GET}")


def _program(name: str, origin: str) -> str:
    path = os.path.expanduser(name)
    if os.path.isdir(path):
        path = os.path.join(path, "cyl.exe" if os.name == "nt" else "cyl")
    if found := shutil.which(path):
        return absolute(found)
    raise ToolNotFoundError(f"{origin} names {name}, where there is no program to run. {_HOW_TO_GET}")


@dataclass(frozen=True)
class Outcome:
    exit_code: int
    output: str
    messages: str

    @property
    def error(self) -> str:
        errors = [in_keywords(error.strip()) for error in _ERROR.findall(self.messages)]
        return "\n".join(errors) or f"The cyl tool ended with exit code {self.exit_code}. {self.messages}".strip()

    def warn(self) -> None:
        for text in _WARNING.findall(self.messages):
            warn(text)

    def checked(self, hint: str = "") -> str:
        """The output, after the warnings have been passed on and any error raised."""
        self.warn()
        if self.exit_code != 0:
            raise CylError(self.error + (hint if re.search(r"\blines? \d", self.error) else ""), self.exit_code)
        return self.output


def call(command: str, flags: Flags, files: Sequence[str] = (), piped: bytes = b"", folder: str | None = None) -> Outcome:
    """Runs the tool without a shell, and never leaves it running."""
    if not any(isinstance(value, Attached) for value in flags.values()):
        return _run(command, flags, files, piped, folder)
    with tempfile.TemporaryDirectory(prefix="cyl-") as scratch:
        written = {name: _written(value, scratch) if isinstance(value, Attached) else value for name, value in flags.items()}
        outcome = _run(command, written, files, piped, folder)
    return Outcome(outcome.exit_code, outcome.output, outcome.messages.replace(scratch + os.sep, ""))


def _written(file: Attached, folder: str) -> str:
    path = os.path.join(folder, file.name)
    with open(path, "wb") as stream:
        stream.write(file.content)
    return path


def _run(command: str, flags: Flags, files: Sequence[str], piped: bytes, folder: str | None) -> Outcome:
    paths = [os.path.join(os.curdir, file) if file.startswith("-") and file != "-" else file for file in files]
    words = [find_tool(), *command.split(), *paths, *arguments(flags)]
    try:
        process = subprocess.Popen(words, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE, cwd=folder)
    except OSError as error:
        raise ToolNotFoundError(f"{words[0]} could not be started: {error}") from error
    with process:
        try:
            output, messages = process.communicate(piped)
        except BaseException:
            _stop(process)
            raise
    return Outcome(process.returncode, output.decode("utf-8"), messages.decode("utf-8", "replace"))


def _stop(process: "subprocess.Popen[bytes]") -> None:
    process.terminate()
    try:
        process.wait(_SECONDS_TO_STOP)
    except subprocess.TimeoutExpired:
        pass
    finally:
        process.kill()
        process.wait()


def run(command: str, *files: Path, **flags: Any) -> str:
    """Runs any command of the tool and returns what it prints, as in ``run("models")`` or ``run("compare", help=True)``."""
    return call(command, flags, [os.path.expanduser(file) for file in files]).checked()
