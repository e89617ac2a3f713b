"""Checks of what callers pass, so that a mistake is named in Python's terms."""

import operator
import os
from collections.abc import Iterable, Mapping, Sequence, Set
from typing import TypeAlias

FilePath: TypeAlias = str | os.PathLike[str]
WordLike: TypeAlias = str | Sequence[str] | os.PathLike[str]
Bounds: TypeAlias = tuple[float | None, int | None]

NO_BOUNDS: Bounds = (None, None)
# One more than the library takes, which is enough for it to refuse an endless file.
MOST_BYTES = (256 << 20) + 1
# Thirty years. A much longer time would overflow the clock.
MOST_SECONDS = 1e9


def whole(name: str, value: int, least: int = 0) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an int, not {type(value).__name__}") from None
    if not least <= number < 1 << 64:
        raise ValueError(f"{name} must be at least {least}, and below 2**64")
    return number


def maybe_whole(name: str, value: int | None, least: int = 0) -> int | None:
    return None if value is None else whole(name, value, least)


def maybe_text(name: str, value: str | None) -> str | None:
    if value is not None and not isinstance(value, str):
        raise TypeError(f"{name} must be a str, not {type(value).__name__}")
    return value


def texts(name: str, values: str | Iterable[str]) -> list[str]:
    """One str stands for the list of itself."""
    found = [values] if isinstance(values, str) else list(values)
    if not all(isinstance(value, str) for value in found):
        raise TypeError(f"{name} must be a str or several")
    return found


def bounds(timeout: float | None, max_memory: int | None) -> Bounds:
    if timeout is not None and not timeout > 0:
        raise ValueError("timeout must be a number of seconds above 0")
    seconds = None if timeout is None else float(min(timeout, MOST_SECONDS))
    return seconds, maybe_whole("max_memory", max_memory, 1)


def contents(path: FilePath) -> bytes:
    with open(os.fspath(path), "rb") as file:
        return file.read(MOST_BYTES)


def shown_name(path: FilePath) -> str:
    """A file's name for messages, which must be Unicode."""
    return os.fsencode(path).decode(errors="replace")


def given_word(word: WordLike) -> str | tuple[str, bytes] | list[str]:
    """A text, a file's name and contents, or tokens."""
    if isinstance(word, str):
        return word
    if not isinstance(word, (list, tuple)):
        if isinstance(word, os.PathLike):
            return shown_name(word), contents(word)
        if not isinstance(word, Iterable) or isinstance(word, (bytes, bytearray, Set, Mapping)):
            raise TypeError(f"a word is a str, a sequence of tokens or a Path, not {type(word).__name__}")
    tokens = list(word)
    for token in tokens:
        if not isinstance(token, str):
            raise TypeError(f"a token is a str, not {type(token).__name__}")
    return tokens
