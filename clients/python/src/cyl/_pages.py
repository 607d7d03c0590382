"""Saving what the tool made, and showing its pages in a notebook."""

import html
import os
import secrets
import sys

from ._flags import Path, absolute


class Text(str):
    """Lines that a prompt or a notebook shows as they are printed."""

    def __repr__(self) -> str:
        return str(self)


class Page(str):
    """A report's HTML. A notebook shows it as a page, or once it is saved only says where."""

    path: str | None = None

    def __repr__(self) -> str:
        return "<Cyl report>" if self.path is None else f"<Cyl report, saved in {self.path}>"

    def _repr_html_(self) -> str | None:
        return framed(self) if self.path is None else None


def saved(text: str, path: Path | None) -> Page:
    page = Page(text)
    if path is not None:
        write(path, text, (".html", ".htm"))
        page.path = os.fspath(path)
    return page


def in_notebook() -> bool:
    return "ipykernel" in sys.modules


def framed(page: str) -> str:
    """A frame keeps the page's styles and ids apart from the notebook's. Without a base, its links would load the notebook into it."""
    page = page.replace("<head>", '<head><base href="about:srcdoc">', 1)
    style = "width: 100%; height: 40em; border: 0; resize: vertical; background: white"
    return f'<iframe title="Cyl report" style="{style}" srcdoc="{html.escape(page)}"></iframe>'


def write(path: Path, text: str, endings: tuple[str, ...]) -> None:
    """Writes the file whole or not at all. The ending keeps it off a file of data."""
    target = absolute(path)
    if not target.lower().endswith(endings):
        raise ValueError(f"The file's name must end in {endings[0]}, unlike {os.fspath(path)}.")
    draft = f"{target}.{secrets.token_hex(4)}.part"
    try:
        with open(draft, "x", encoding="utf-8", newline="") as file:
            file.write(text)
        os.replace(draft, target)
    finally:
        if os.path.exists(draft):
            os.remove(draft)
