"""Answers about ambiguity and its causes."""

from __future__ import annotations

from collections.abc import Iterator

from .. import _display
from .._arguments import FilePath
from .._errors import LimitError
from .._records import WHOLE, Field, Json, Record, Rule, each, maybe, to_count, to_names, to_span
from .._tree import Tree
from ._base import Answer, to_tree
from ._words import to_rejection


class AmbiguousWord(Record):
    """A word that a search found. Under a lexer it has a `text`, if one was found."""

    word = Field(to_names)
    text = Field(maybe(str))
    count = Field(to_count, "trees")


class Witness(AmbiguousWord):
    """A word with two `trees`, which part at the `nonterminal` over the tokens of `span`."""

    shortest = Field(bool)
    trees = Field(each(to_tree), "shown")
    nonterminal = Field(str)
    span = Field(to_span, WHOLE)
    rules = Field(each(Rule))
    fault = Field(maybe(str))
    conditional = Field(bool)
    preferred = Field(maybe(int))


class Ambiguity(Answer):
    """The `verdict`: "ambiguous" with a `witness`, "unambiguous" with a `proof`, or "undecided"."""

    _SHOWN = ("verdict", "witness", "proof", "searched_to")
    _MAY_BE_PARTIAL = True
    verdict = Field(str)
    witness = Field(maybe(Witness))
    proof = Field(maybe(str))
    searched_to = Field(maybe(int))
    uncleared = Field(each(each(Rule)))
    unreached = Field(to_names)
    listed = Field(each(AmbiguousWord))

    @property
    def limit(self) -> LimitError | None:
        """The limit that left the verdict undecided, or cut the list short."""
        return LimitError(**self._json["limit"]) if "limit" in self._json else None

    def _graft(self, json: Json, trees: Iterator[Tree]) -> None:
        if "witness" in json:
            json["witness"]["shown"] = list(trees)


class Place(Record):
    """A choice between two `rules`, or the split of one."""

    nonterminal = Field(str)
    rules = Field(each(Rule))
    line = Field(maybe(int))
    file = Field(maybe(str))


class OpenPlace(Place):
    """A place with neither a sentence nor a proof."""

    searched_to = Field(maybe(int))


class Cause(Place):
    """An ambiguous place, with two `trees` of a sentence that part there, over the tokens of `span`."""

    fault = Field(maybe(str))
    start = Field(str)
    word = Field(to_names)
    text = Field(maybe(str))
    span = Field(to_span, WHOLE)
    trees = Field(each(to_tree), "shown")
    shortest = Field(bool)
    accepted = Field(bool)
    conditional = Field(bool)
    preferred = Field(maybe(int))


class Lint(Answer):
    """Every cause of ambiguity, once. It is `ok` if all are accepted. Of several grammars, the lists are joined."""

    _SHOWN = ("ok", "causes", "open", "stale")
    _MAY_BE_PARTIAL = True
    causes = Field(each(Cause))
    open = Field(each(OpenPlace))
    stale = Field(to_names)

    def to_sarif(self) -> str:
        """The text of a SARIF 2.1.0 log."""
        return self._handle.sarif()

    def save(self, path: FilePath) -> None:
        """Writes .sarif for a code host, or .html with every cause drawn."""
        if _display.has_ending(path, ".sarif"):
            _display.write(path, self.to_sarif())
        else:
            super().save(path)

    def _graft(self, json: Json, trees: Iterator[Tree]) -> None:
        if files := json.get("files"):
            for key in ("causes", "open"):
                json[key] = [{"file": file["file"], **place} for file in files for place in file[key]]
            json["stale"] = [line for file in files for line in file["stale"]]
        for cause in json["causes"]:
            cause["shown"] = [next(trees), next(trees)]


def _to_line_and_column(json: Json) -> tuple[int, int]:
    return json["line"], json["column"]


class CauseAtWork(Place):
    """A cause in a given word. `span`, `at` (line and column) and the `trees` of the phrase are its first use's."""

    fault = Field(maybe(str))
    span = Field(to_span, WHOLE)
    at = Field(maybe(_to_line_and_column))
    times = Field(int)
    trees = Field(each(to_tree), "shown")
    conditional = Field(bool)
    preferred = Field(maybe(int))


class ExplainedWord(Record):
    """One word of an `Explanation`."""

    word = Field(to_names)
    file = Field(maybe(str))
    count = Field(to_count, "trees")
    causes = Field(each(CauseAtWork))
    rejection = Field(to_rejection, WHOLE)


class Explanation(Answer):
    """The causes that are at work in given words. It is `ok` if each word has exactly one tree."""

    _SHOWN = ("ok", "results")
    results = Field(each(ExplainedWord))

    def _graft(self, json: Json, trees: Iterator[Tree]) -> None:
        for result in json["results"]:
            for cause in result["causes"]:
                cause["shown"] = [next(trees), next(trees)]
