"""Exceptions and warnings. The library's arrive as JSON."""

import json
import sys
import warnings
from collections.abc import Iterable
from types import FrameType
from typing import Any


class Error(Exception):
    """Why there is no answer."""

    __module__ = "gramlens"


class _Diagnostic(Exception):
    def __init__(
        self,
        code: str,
        message: str,
        help: str | None = None,
        file: str | None = None,
        line: int | None = None,
        column: int | None = None,
    ) -> None:
        # A pickle, as between processes, makes the exception again from these.
        super().__init__(code, message, help, file, line, column)
        self.code = code
        self.message = message
        self.help = help
        self.file = file
        self.line = line
        self.column = column

    def __str__(self) -> str:
        place = [self.file, self.line and f"line {self.line}", self.column and f"column {self.column}"]
        parts = [", ".join(part for part in place if part), self.message]
        return ": ".join(part for part in parts if part) + (f"; {self.help}" if self.help else "")


class InputError(_Diagnostic, Error, ValueError):
    """The grammar, the word or the request is at fault.

    It has `code` and `message`, and `help`, `file`, `line` and `column`, which are None where unknown.
    """

    __module__ = "gramlens"


class GrammarWarning(_Diagnostic, UserWarning):
    """What may make an answer another than the one that was wanted. It has the attributes of `InputError`."""

    __module__ = "gramlens"


class LimitError(Error):
    """A limit came before the answer. Its `kind` is "time", "memory" or "size"."""

    __module__ = "gramlens"

    def __init__(self, kind: str, message: str) -> None:
        super().__init__(kind, message)
        self.kind = kind
        self.message = message

    def __str__(self) -> str:
        return self.message


class InternalError(Error):
    """A fault in gramlens itself. The input is not to blame, and the package can still be used."""

    __module__ = "gramlens"


def _arguments(diagnostic: str) -> list[Any]:
    keys = json.loads(diagnostic)
    return [keys.get(name) for name in ("code", "message", "help", "file", "line", "column")]


def warning_of(diagnostic: str) -> GrammarWarning:
    return GrammarWarning(*_arguments(diagnostic))


def limit_of(limit: str) -> LimitError:
    return LimitError(**json.loads(limit))


def error_of(kind: str, keys: str) -> Error:
    """The native module calls this."""
    if kind == "input":
        return InputError(*_arguments(keys))
    return limit_of(keys) if kind == "limit" else InternalError(json.loads(keys)["message"])


def warn(found: Iterable[GrammarWarning], strict: bool) -> None:
    """Warns at the line that called the package; or, if `strict`, raises the first as an error."""
    for warning in found:
        if strict:
            raise InputError(*warning.args)
        level = 1
        frame: FrameType | None = sys._getframe()
        while frame and str(frame.f_globals.get("__name__")).startswith("gramlens."):
            level, frame = level + 1, frame.f_back
        warnings.warn(warning, stacklevel=level)
