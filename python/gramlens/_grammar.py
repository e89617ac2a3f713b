"""A grammar: how it is read, and what it holds. Its questions are in `_questions.py`."""

from __future__ import annotations

import os
from collections.abc import Iterable
from html import escape
from typing import Any, TypeVar

from . import _display, _native, _nltk
from ._arguments import FilePath, contents, maybe_text, texts
from ._errors import GrammarWarning, InputError, warn, warning_of
from ._questions import Questions
from ._reading import Source
from ._records import Json, Rule

G = TypeVar("G", bound="Grammar")

MOST_LINES_SHOWN = 200


class Grammar(Questions):
    """A context-free grammar, in any notation that the command reads. It never changes, and threads can share it.

    A word is a str, which is split or lexed as the command does it; a sequence of tokens, which are taken exactly; or
    the `Path` of a file that is one word.

    Each question takes `timeout` in seconds and `max_memory` in bytes. With `sentential`, words may hold nonterminals.
    """

    _rules: tuple[Rule, ...] | None

    def __init__(
        self,
        text: str | bytes,
        *,
        notation: str | None = None,
        start: str | None = None,
        encoding: str | None = None,
        epsilon: str | None = None,
        lexer: FilePath | None = None,
        include: FilePath | Iterable[FilePath] = (),
        token: str | Iterable[str] = (),
        skip: str | Iterable[str] = (),
        as_tokens: bool = False,
        ignore_precedence: bool = False,
        strict: bool = False,
    ) -> None:
        """Reads the rules in `text`. The keywords are the command's options of the same names."""
        if isinstance(text, str):
            text = _Typed(text.encode())
        elif not isinstance(text, bytes):
            raise TypeError(f"a grammar's text is a str or bytes, not {type(text).__name__}; from_file reads a file")
        folders = [include] if isinstance(include, (str, os.PathLike)) else include
        encoding = maybe_text("encoding", encoding)
        source = Source(
            data=bytes(text),
            file_name=text.name if isinstance(text, _File) else None,
            notation=maybe_text("notation", notation),
            start=maybe_text("start", start),
            encoding=None if isinstance(text, _Typed) else encoding,
            epsilon=maybe_text("epsilon", epsilon),
            lexer=None if lexer is None else os.fspath(lexer),
            include=tuple(os.fspath(folder) for folder in folders),
            token=tuple(texts("token", token)),
            skip=tuple(texts("skip", skip)),
            as_tokens=bool(as_tokens),
            ignore_precedence=bool(ignore_precedence),
            strict=bool(strict),
            encoding_of_files=encoding,
        )
        try:
            self.__setstate__(source)
        except InputError as error:
            if isinstance(text, _Typed) and os.path.isfile(text):
                raise InputError(error.code, error.message, "that names a file; use Grammar.from_file") from None
            raise
        warn(self.warnings, source.strict)

    @classmethod
    def from_file(
        cls: type[G],
        path: FilePath,
        *,
        notation: str | None = None,
        start: str | None = None,
        encoding: str | None = None,
        epsilon: str | None = None,
        lexer: FilePath | None = None,
        include: FilePath | Iterable[FilePath] = (),
        token: str | Iterable[str] = (),
        skip: str | Iterable[str] = (),
        as_tokens: bool = False,
        ignore_precedence: bool = False,
        strict: bool = False,
    ) -> G:
        """Reads a file. An ANTLR grammar's imports and lexer are looked for beside it, and then in `include`."""
        file = _File(contents(path))
        file.name = os.fspath(path)
        return cls(
            file,
            notation=notation,
            start=start,
            encoding=encoding,
            epsilon=epsilon,
            lexer=lexer,
            include=include,
            token=token,
            skip=skip,
            as_tokens=as_tokens,
            ignore_precedence=ignore_precedence,
            strict=strict,
        )

    @classmethod
    def from_nltk(cls: type[G], cfg: Any, *, start: str | None = None, strict: bool = False) -> G:
        """The grammar of an `nltk.CFG`. A rule's line is its number there, from 1."""
        return cls(_nltk.json_of(cfg), notation="json", start=start, strict=strict)

    def to_nltk(self) -> Any:
        """The same rules as an `nltk.CFG`, without the lexer. Raises `InputError` if that would have other trees."""
        return _nltk.cfg_of(self.to_json(), self._source.strict)

    def to_json(self) -> Json:
        """The form that the command's JSON has for a grammar."""
        json: Json = _native.loads(self._handle.json())
        return json

    @property
    def start(self) -> str:
        """The start symbol."""
        return self._handle.start

    @property
    def nonterminals(self) -> tuple[str, ...]:
        """With the helpers that stand for operators such as `x*`."""
        return tuple(self._handle.nonterminals)

    @property
    def terminals(self) -> tuple[str, ...]:
        """In the order by which words are sorted."""
        return tuple(self._handle.terminals)

    @property
    def rules(self) -> tuple[Rule, ...]:
        """In the order of the source."""
        if self._rules is None:
            placed = zip(self.to_json()["rules"], self._handle.lines(), strict=True)
            self._rules = tuple(Rule({**rule, "line": line}) for rule, line in placed)
        return self._rules

    @property
    def notation(self) -> str:
        """The one that was named or detected."""
        return self._handle.notation

    @property
    def has_lexer(self) -> bool:
        """Whether a str is cut into tokens by the grammar's own lexer."""
        return self._handle.has_lexer

    @property
    def warnings(self) -> tuple[GrammarWarning, ...]:
        """Those of its reading."""
        return tuple(map(warning_of, self._handle.warnings))

    def __str__(self) -> str:
        return self._handle.text()

    def __repr__(self) -> str:
        return f"<Grammar start={self.start!r} rules={len(self._handle.lines())}>"

    def _repr_html_(self) -> str:
        lines = str(self).split("\n")
        shown = lines[:MOST_LINES_SHOWN] + ["…"] * (len(lines) > MOST_LINES_SHOWN)
        return _display.in_notebook(f"<pre>{''.join(f'<code>{escape(line)}</code>' for line in shown)}</pre>")

    def _made(self, native: _native.Grammar) -> Grammar:
        made = Grammar.__new__(Grammar)
        made._hold(native, Source(b"", notation="json", strict=self._source.strict))
        return made

    def _hold(self, native: _native.Grammar, source: Source) -> None:
        self._handle = native
        self._source = source
        self._parsers = {}
        self._rules = None

    def __getstate__(self) -> Source:
        # A grammar that was made from another has no text of its own.
        return self._source if self._source.data else self._source._replace(data=self._handle.json().encode())

    def __setstate__(self, source: Source) -> None:
        native, files = _native.Grammar.read(source)
        self._hold(native, source._replace(files=files))


class _Typed(bytes):
    """Those of a str, which are UTF-8 whatever the encoding of files is."""


class _File(bytes):
    """The contents of a file, whose name may tell the notation and the folder of other files."""

    name: str
