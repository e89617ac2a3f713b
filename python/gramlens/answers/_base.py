"""What all answers have in common."""

from __future__ import annotations

import html
import os
from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar, NoReturn

from .. import _display, _native
from .._arguments import FilePath
from .._errors import GrammarWarning, InputError, LimitError, limit_of, warning_of
from .._records import Json, Record, described
from .._tree import Tree

if TYPE_CHECKING:
    from .._grammar import Grammar


def to_tree(tree: Tree) -> Tree:
    """For the key of a tree, which `Answer._graft` has converted already."""
    return tree


class Answer(Record):
    """The answer to a question. `str()` of it is the command's text, and it draws itself in a notebook."""

    # The attributes in the repr.
    _SHOWN: ClassVar[tuple[str, ...]] = ("ok",)
    # Whether the answer says how far it got, so that one which a limit cut short misleads nobody.
    _MAY_BE_PARTIAL: ClassVar[bool] = False

    _handle: _native.Answer
    _grammars: list[Grammar]

    def __init__(self, native: _native.Answer, grammars: list[Grammar]) -> None:
        vars(self).update(_handle=native, _grammars=grammars)
        self._require_whole()

    def _require_whole(self) -> None:
        """An answer that is worked out while it is written can meet its limit each time."""
        if not self._MAY_BE_PARTIAL and (limit := self.limit):
            raise limit

    @cached_property
    def _json(self) -> Json:  # type: ignore[override]
        json = self.to_json()
        self._require_whole()
        self._graft(json, map(Tree, self._handle.trees))
        return json

    def _graft(self, json: Json, trees: Iterator[Tree]) -> None:
        """Puts the trees, which come in the JSON's order, in the places of their JSON."""

    @property
    def ok(self) -> bool:
        """Whether the command would exit with 0: the answer is yes or finds nothing wrong, and met no limit."""
        is_yes, limit = self._handle.status()
        return is_yes and limit is None

    @property
    def limit(self) -> LimitError | None:
        """The limit that left the answer incomplete."""
        _, limit = self._handle.status()
        return None if limit is None else limit_of(limit)

    @property
    def warnings(self) -> tuple[GrammarWarning, ...]:
        """Those about the grammars, the words and the question."""
        return tuple(map(warning_of, self._handle.warnings()))

    @property
    def notes(self) -> tuple[str, ...]:
        """Sentences that belong beside the text, such as what a proof leaves unsaid."""
        return tuple(self._handle.notes())

    def to_json(self) -> Json:
        """What the command's --json gives, as a new dict."""
        json: Json = _native.loads(self._handle.json())
        return json

    def save(self, path: FilePath) -> None:
        """Writes a page for the ending .html; or the picture, for .svg, .png, .dot, .tex or .pdf."""
        if _display.has_ending(path, ".html", ".htm"):
            page = self._handle.page(type(self).__name__)
            self._require_whole()
            return _display.write(path, page)
        drawing = self._handle.draw(os.fspath(path))
        if drawing is None:
            raise InputError("picture", "this answer has no picture", "end the name in .html for a page")
        _display.save_drawing(path, drawing)

    def __str__(self) -> str:
        text = self._handle.text()
        self._require_whole()
        return text.removesuffix("\n")

    def __repr__(self) -> str:
        return described(self, [(name, getattr(self, name)) for name in (*self._SHOWN, "limit")])

    def _repr_html_(self) -> str | None:
        main = self._handle.html()
        remarks = [*self.notes, *filter(None, [self.limit])]
        after = "".join(f'<p class="remark">{html.escape(str(remark))}</p>' for remark in remarks)
        return _display.in_notebook(main + after)

    def __bool__(self) -> bool:
        # `if grammar.check(word)` would always hold, and `if grammar.ambiguity()` could be read either way.
        raise TypeError(f"a {type(self).__name__} is neither true nor false; use its `ok`, or another attribute")

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Answer) or type(other) is not type(self):
            return NotImplemented
        return self._handle.json() == other._handle.json()

    def __hash__(self) -> int:
        return hash(self._handle.json())

    def __reduce__(self) -> NoReturn:
        raise TypeError("an answer cannot be pickled; send its to_json(), or the attributes that you need")
