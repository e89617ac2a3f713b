"""Frozen, typed views of the library's JSON.

A `Record` holds one JSON object, and each `Field` converts one key of it on first use.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from types import MappingProxyType
from typing import Any, Generic, NamedTuple, NoReturn, TypeAlias, TypeVar, overload

T = TypeVar("T")
Json: TypeAlias = dict[str, Any]

# No setting of Python's refuses to convert so many digits.
SAFE_DIGITS = 640
LONGEST_SHOWN = 100


class Frozen:
    __slots__ = ()

    def __setattr__(self, name: str, value: NoReturn) -> NoReturn:
        raise AttributeError(f"a {type(self).__name__} cannot be changed")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError(f"a {type(self).__name__} cannot be changed")

    def __copy__(self: T) -> T:
        return self

    def __deepcopy__(self: T, memo: object) -> T:
        return self


class Field(Generic[T]):
    """An attribute made by `convert` of the JSON's `key`, by default that of its own name. A missing key is None."""

    def __init__(self, convert: Callable[[Any], T], key: str | None = None) -> None:
        self.convert = convert
        self.key = key

    def __set_name__(self, owner: type[Record], name: str) -> None:
        self.name = name

    @overload
    def __get__(self, record: None, owner: object = None) -> Field[T]: ...
    @overload
    def __get__(self, record: Record, owner: object = None) -> T: ...
    def __get__(self, record: Record | None, owner: object = None) -> Field[T] | T:
        if record is None:
            return self
        known: dict[str, T] = vars(record)
        if self.name not in known:
            key = self.key or self.name
            known[self.name] = self.convert(record._json if key == WHOLE else record._json.get(key))
        return known[self.name]

    def __set__(self, record: Record, value: NoReturn) -> NoReturn:
        record.__setattr__(self.name, value)


# As a key: the whole object, for a field that is made of several keys.
WHOLE = "."


class Record(Frozen):
    _json: Json

    def __init__(self, json: Json) -> None:
        vars(self)["_json"] = json

    def _items(self) -> Iterator[tuple[str, object]]:
        for kind in reversed(type(self).__mro__):
            for name, value in vars(kind).items():
                if isinstance(value, Field):
                    yield name, getattr(self, name)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Record) or type(other) is not type(self):
            return NotImplemented
        return list(self._items()) == list(other._items())

    def __hash__(self) -> int:
        return hash(tuple(self._items()))

    def __repr__(self) -> str:
        return described(self, self._items())


def described(record: object, items: Iterable[tuple[str, object]]) -> str:
    shown = [f"{name}={brief(value)}" for name, value in items if value is not None and value != ()]
    return f"{type(record).__name__}({', '.join(shown)})"


def brief(value: object) -> str:
    """A repr of bounded length."""
    if isinstance(value, int) and value.bit_length() > 3 * LONGEST_SHOWN:
        return f"<int of {value.bit_length()} bits>"
    if type(value) is tuple:
        shown: list[str] = []
        for member in value:
            if sum(map(len, shown)) > LONGEST_SHOWN:
                return f"({', '.join(shown)}, ...)"
            shown.append(brief(member))
        return f"({', '.join(shown)}{',' * (len(shown) == 1)})"
    return repr(cut(value) if isinstance(value, str) else value)


def cut(text: str) -> str:
    return text if len(text) <= LONGEST_SHOWN else text[:LONGEST_SHOWN] + "..."


def maybe(convert: Callable[[Any], T]) -> Callable[[Any], T | None]:
    return lambda value: None if value is None else convert(value)


def each(convert: Callable[[Any], T]) -> Callable[[Any], tuple[T, ...]]:
    """A missing list is empty."""
    return lambda values: tuple(map(convert, values or ()))


def by_name(convert: Callable[[Any], T]) -> Callable[[Json], Mapping[str, T]]:
    return lambda values: MappingProxyType({name: convert(value) for name, value in values.items()})


def to_names(values: Iterable[str] | None) -> tuple[str, ...]:
    return tuple(values or ())


def to_int(digits: str) -> int:
    """Of any size, which `int` refuses."""
    if len(digits) <= SAFE_DIGITS:
        return int(digits)
    half = len(digits) // 2
    return to_int(digits[:-half]) * int(10**half) + to_int(digits[-half:])


def to_count(text: str) -> int | float:
    return math.inf if text == "infinite" else to_int(text)


def to_span(json: Json) -> range:
    return range(json["from"], json["to"])


class Symbol(NamedTuple):
    """A terminal or a nonterminal. One of each may have the same name."""

    name: str
    terminal: bool

    def __str__(self) -> str:
        return self.name


def to_symbol(json: Json) -> Symbol:
    return Symbol(json["terminal"], True) if "terminal" in json else Symbol(json["nonterminal"], False)


class Rule(Record):
    """One rule, with its place where that is known. `file` is given only for a file that the grammar imports."""

    lhs = Field(str)
    rhs = Field(each(to_symbol))
    line = Field(maybe(int))
    file = Field(maybe(str))

    def __str__(self) -> str:
        return f"{self.lhs} → {' '.join(symbol.name for symbol in self.rhs) or 'ε'}"

    def __repr__(self) -> str:
        return f"<Rule {cut(str(self))}>"
