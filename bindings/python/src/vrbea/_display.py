"""What a notebook shows."""

import html
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from ._program import FilePath, flags, run, scratch_folder


@dataclass(frozen=True, repr=False)
class Page:
    """One of the program's self-contained HTML pages, with its tables and figures."""

    html: str

    def save(self, path: FilePath) -> None:
        Path(path).write_text(self.html, encoding="utf-8")

    def _repr_html_(self) -> str:
        # The frame keeps the page's styles from the notebook's.
        return (
            f'<iframe srcdoc="{html.escape(self.html)}" style="width:100%;height:40em;border:0" '
            "onload=\"this.style.height=this.contentDocument.documentElement.scrollHeight+'px'\">"
            "</iframe>"
        )


def page_of(arguments: list[str], folder: Path | None = None) -> Page:
    """The page that a command writes with --html."""
    with scratch_folder() as scratch:
        run([*arguments, *flags(html=scratch / "page.html")], folder)
        return Page((scratch / "page.html").read_text(encoding="utf-8"))


def paragraphs(texts: Iterable[str | None]) -> str:
    return "".join(f"<p>{html.escape(text)}</p>" for text in texts if text)
