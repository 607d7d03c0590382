"""Cyl's errors and notes, as exceptions and warnings."""

import inspect
import warnings

from ._wording import in_keywords


class CylError(Exception):
    """The tool refused or failed. ``exit_code`` is 2 if the call or the input is wrong, and 1 if it ran without success."""

    def __init__(self, message: str, exit_code: int | None = None) -> None:
        super().__init__(message)
        self.exit_code = exit_code


class ToolNotFoundError(CylError):
    """The tool is not installed, or cannot be started."""


class CylWarning(UserWarning):
    """A note on how far the numbers can be trusted. The message starts with its stable ``code``, so a filter can match that."""

    def __init__(self, text: str, code: str = "other", model: str | None = None) -> None:
        super().__init__(text)
        self.text, self.code, self.model = text, code, model

    def __str__(self) -> str:
        return f"{self.code}: {self.text}"


def warn(text: str, code: str = "other", model: str | None = None) -> None:
    """Warns in the name of the first caller outside this package."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(CylWarning(in_keywords(text), code, model), stacklevel=level)
