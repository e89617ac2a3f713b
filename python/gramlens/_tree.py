"""Parse trees. A node is a place in its tree's flat preorder, so nothing here recurses, at any depth."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from typing import Any, NamedTuple, NoReturn

from . import _display, _native, _nltk
from ._arguments import FilePath
from ._errors import LimitError
from ._records import Frozen, Json, cut


class _Entry(NamedTuple):
    label: str
    text: str | None
    terminal: bool
    helper: bool
    start: int
    stop: int
    # The number of nodes in the subtree.
    size: int

    @property
    def is_leaf(self) -> bool:
        """A token, or a nonterminal of a sentential form; not the node of an ε-rule."""
        return self.size == 1 and self.stop > self.start


class _Preorder:
    """Fetched on first use, since a tree that is only counted or drawn needs none."""

    def __init__(self, native: _native.Tree) -> None:
        self.native = native
        self._entries: list[_Entry] = []

    @property
    def entries(self) -> list[_Entry]:
        if not self._entries:
            self._entries = list(map(_Entry._make, self.native.entries()))
        return self._entries


class Node(Frozen):
    """A node of a `Tree`, with all below it. Two are equal if their labels, texts and shapes are."""

    __slots__ = ("_index", "_preorder")
    _preorder: _Preorder
    _index: int

    def __init__(self, preorder: _Preorder, index: int) -> None:
        object.__setattr__(self, "_preorder", preorder)
        object.__setattr__(self, "_index", index)

    @property
    def _entry(self) -> _Entry:
        return self._preorder.entries[self._index]

    def _subtree(self) -> list[_Entry]:
        return self._preorder.entries[self._index : self._index + self._entry.size]

    @property
    def label(self) -> str:
        """The nonterminal, or the token; under a lexer, the token's name."""
        return self._entry.label

    @property
    def text(self) -> str | None:
        """For a token that a lexer made: the text that it was made of."""
        return self._entry.text

    @property
    def terminal(self) -> bool:
        """Whether this is a token."""
        return self._entry.terminal

    @property
    def helper(self) -> bool:
        """Whether the nonterminal stands for an operator such as `x*`, and is not the author's."""
        return self._entry.helper

    @property
    def span(self) -> range:
        """The positions of the tokens under this node."""
        return range(self._entry.start, self._entry.stop)

    @property
    def word(self) -> tuple[str, ...]:
        """The tokens under this node."""
        return tuple(entry.label for entry in self._subtree() if entry.is_leaf)

    @property
    def children(self) -> tuple[Node, ...]:
        """From left to right. The node of an ε-rule has none."""
        entries, children = self._preorder.entries, []
        index, end = self._index + 1, self._index + self._entry.size
        while index < end:
            children.append(Node(self._preorder, index))
            index += entries[index].size
        return tuple(children)

    def walk(self) -> Iterator[Node]:
        """This node and all below it, in preorder."""
        return (Node(self._preorder, index) for index in range(self._index, self._index + self._entry.size))

    def _visits(self, helpers: bool) -> Iterator[_Entry | None]:
        """Each node in preorder, and None at the end of each that is no leaf."""
        ends: list[int] = []
        for index, entry in enumerate(self._subtree()):
            if helpers or index == 0 or not entry.helper:
                yield entry
                if not entry.is_leaf:
                    ends.append(index + entry.size)
            while ends and ends[-1] == index + 1:
                ends.pop()
                yield None

    def to_bracketed(self, *, helpers: bool = False) -> str:
        """One line in the Penn Treebank's form, such as `(S a (S) b)`.

        In a label, brackets become -LRB- and -RRB-, and white space ␣. Unless `helpers`, the children of each helper
        take its place, as in pictures.
        """
        parts = []
        for entry in self._visits(helpers):
            if entry is None:
                parts.append(")")
            else:
                label = re.sub(r"\s", "␣", entry.text or entry.label).replace("(", "-LRB-").replace(")", "-RRB-")
                parts.append(f" {label}" if entry.is_leaf else f" ({label}")
        return "".join(parts)[1:]

    def to_nltk(self, *, helpers: bool = False) -> Any:
        """An `nltk.Tree`, whose leaves are texts. A leaf of a sentential form is an `nltk.Nonterminal`.

        Unless `helpers`, the children of each helper take its place, as in pictures.
        """
        nltk = _nltk.load()
        branch: list[list[Any]] = [[]]
        for entry in self._visits(helpers):
            if entry is None:
                branch.pop()
            elif entry.is_leaf:
                branch[-1].append((entry.text or entry.label) if entry.terminal else nltk.Nonterminal(entry.label))
            else:
                tree = nltk.Tree(entry.label, [])
                branch[-1].append(tree)
                branch.append(tree)
        return branch[0][0]

    def _look(self) -> tuple[object, ...]:
        return tuple((entry.label, entry.text, entry.terminal, entry.is_leaf, entry.size) for entry in self._subtree())

    def __eq__(self, other: object) -> bool:
        return self._look() == other._look() if isinstance(other, Node) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._look())

    def __str__(self) -> str:
        return self._preorder.native.text(self._index)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {cut(str(self))}>"

    def __reduce__(self) -> NoReturn:
        raise TypeError("a tree cannot be pickled; send its to_bracketed(), to_nltk() or to_json()")


class Tree(Node):
    """A parse tree, which is its own root node. It prints as `[S a [S ε] b]`, and draws itself in a notebook."""

    __slots__ = ()

    def __init__(self, native: _native.Tree) -> None:
        super().__init__(_Preorder(native), 0)

    def to_json(self) -> Json:
        """The nested nodes, as the command's JSON has them."""
        nodes: Json = _native.loads(self._preorder.native.json())
        return nodes

    def save(self, path: FilePath) -> None:
        """Draws the tree in the format of the ending: .svg, .png, .dot, .tex, or with Graphviz .pdf."""
        _display.save_drawing(path, self._preorder.native.draw(os.fspath(path)))

    def _repr_svg_(self) -> str | None:
        try:
            return self._preorder.native.draw("tree.svg")[0].decode()
        except LimitError:
            return None

    def _repr_html_(self) -> str | None:
        # Unlike a bare SVG, this follows a dark theme.
        svg = self._repr_svg_()
        return svg and _display.in_notebook(f"<figure>{svg}</figure>")
