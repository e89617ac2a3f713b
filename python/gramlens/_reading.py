"""What a grammar is read from."""

from typing import NamedTuple


class Source(NamedTuple):
    """All that is needed to read a grammar, and so its pickle."""

    data: bytes
    file_name: str | None = None
    notation: str | None = None
    start: str | None = None
    encoding: str | None = None
    epsilon: str | None = None
    lexer: str | None = None
    include: tuple[str, ...] = ()
    token: tuple[str, ...] = ()
    skip: tuple[str, ...] = ()
    as_tokens: bool = False
    ignore_precedence: bool = False
    strict: bool = False
    # Of words and derivations. Unlike `encoding`, it is kept where the grammar is a str.
    encoding_of_files: str | None = None
    # An ANTLR grammar's other files, once they have been read.
    files: dict[str, bytes] | None = None
