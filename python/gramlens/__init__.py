"""Exact answers about context-free grammars.

>>> grammar = Grammar("E -> E + E | id")
>>> "id + id" in grammar, grammar.count("id + id + id")
(True, 2)
>>> grammar.ambiguity().witness.word
('id', '+', 'id', '+', 'id')

Every question is a method of `Grammar`. The types of the answers are in `gramlens.answers`.
"""

import os as _os

from . import _native, answers
from ._errors import Error, GrammarWarning, InputError, InternalError, LimitError
from ._grammar import Grammar
from ._records import Rule, Symbol
from ._tree import Node, Tree

__all__ = [
    "Error",
    "Grammar",
    "GrammarWarning",
    "InputError",
    "InternalError",
    "LimitError",
    "Node",
    "Rule",
    "Symbol",
    "Tree",
    "answers",
]

__version__: str = _native.VERSION

if hasattr(_os, "register_at_fork"):
    _os.register_at_fork(before=_native.end_idle_threads)
