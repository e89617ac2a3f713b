"""Pictures in files, and HTML in notebooks."""

import functools
import os
from pathlib import Path

from . import _native
from ._arguments import FilePath
from ._errors import InputError, LimitError

GRAPHVIZ_SECONDS = 30

# Thrice, to outweigh what a notebook sets for the tables and lists in its output.
SCOPE = ".gramlens.gramlens.gramlens"
# How JupyterLab, VS Code and Colab mark a dark theme, which need not be the system's.
DARK_THEMES = (
    '[data-jp-theme-light="false"], .vscode-dark, [data-vscode-theme-kind="vscode-high-contrast"], [theme="dark"]'
)
BEFORE = "& :where(:not(svg, svg *, style)) { all: revert; }\n"
AFTER = f"""
& {{ color-scheme: light; margin: 0; padding: 0.2rem 0.8rem; border-radius: 6px; font-size: 0.9rem; }}
&:where(:is({DARK_THEMES}) *) {{ color-scheme: dark; }}
"""


@functools.cache
def _style() -> str:
    """That of the library's pages, nested in one rule, so that none of it can reach the rest of a notebook."""
    style = _native.style_sheet()
    style = style.replace("@media screen and (prefers-color-scheme: dark)", f"&:where(:is({DARK_THEMES}) *)")
    style = style.replace(":root {", "& {").replace("body {", "& {")
    return f"{SCOPE} {{\n{BEFORE}{style}{AFTER}}}"


def in_notebook(html: str) -> str:
    # MathJax would take users' text between two dollar signs for a formula.
    return f'<div class="gramlens tex2jax_ignore mathjax_ignore"><style>{_style()}</style>\n{html}</div>'


def write(path: FilePath, text: str) -> None:
    Path(path).write_bytes(text.encode())


def has_ending(path: FilePath, *endings: str) -> bool:
    return os.path.splitext(path)[1].lower() in endings


def save_drawing(path: FilePath, drawing: tuple[bytes, list[str] | None]) -> None:
    contents, arguments = drawing
    Path(path).write_bytes(contents if arguments is None else _graphviz(contents, arguments))


def _graphviz(graph: bytes, arguments: list[str]) -> bytes:
    # Few callers need it, and it would slow every start of the command.
    import subprocess

    advice = "a .dot file needs nothing installed"
    try:
        run = subprocess.run(["dot", *arguments], input=graph, capture_output=True, timeout=GRAPHVIZ_SECONDS)
    except FileNotFoundError:
        missing = "this picture needs Graphviz, and its program `dot` is not on the PATH"
        raise InputError("picture", missing, advice) from None
    except subprocess.TimeoutExpired:
        raise LimitError("size", f"Graphviz's `dot` was stopped after {GRAPHVIZ_SECONDS} s; {advice}") from None
    if run.returncode != 0 or not run.stdout:
        reason = run.stderr.decode(errors="replace").partition("\n")[0] or "it gave no reason"
        raise InputError("picture", f"Graphviz's `dot` failed: {reason}", advice)
    return run.stdout
