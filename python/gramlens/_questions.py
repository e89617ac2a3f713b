"""The questions. Each checks its arguments, and hands them to the arm of the same name in `src/questions.rs`."""

from __future__ import annotations

import itertools
import json
import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias, TypeVar

from . import _display, _native, answers
from ._arguments import (
    NO_BOUNDS,
    Bounds,
    FilePath,
    WordLike,
    bounds,
    contents,
    given_word,
    maybe_text,
    maybe_whole,
    shown_name,
    texts,
    whole,
)
from ._errors import warn, warning_of
from ._reading import Source
from ._records import to_count
from ._tree import Tree

if TYPE_CHECKING:
    from ._grammar import Grammar

A = TypeVar("A", bound=answers.Answer)
Handed: TypeAlias = "Grammar | str | os.PathLike[str]"

MOST_PARSERS = 4
# Each batch of trees costs a parse, so batches grow until they hold about so many tokens.
TOKENS_IN_BATCH = 100_000


class Questions:
    """The methods of `Grammar` that ask something."""

    _handle: _native.Grammar
    _source: Source
    _parsers: dict[Bounds, _native.Parser]

    def __contains__(self, word: WordLike) -> bool:
        """Whether the word is in the language."""
        return self._parser(NO_BOUNDS).accepts(self._word(word, False, NO_BOUNDS))

    def count(
        self, word: WordLike, *, sentential: bool = False, timeout: float | None = None, max_memory: int | None = None
    ) -> int | float:
        """The exact number of the word's parse trees: an int, or `math.inf`."""
        if sentential:
            return self.counts(word, sentential=True, timeout=timeout, max_memory=max_memory).results[0].count
        limits = bounds(timeout, max_memory)
        return to_count(self._parser(limits).count(self._word(word, False, limits)))

    def trees(
        self, word: WordLike, *, sentential: bool = False, timeout: float | None = None, max_memory: int | None = None
    ) -> Iterator[Tree]:
        """All parse trees of the word, made as they are needed. The limits hold afresh for each batch of them."""
        limits = bounds(timeout, max_memory)
        read = self._word(word, sentential, limits)
        if not sentential:
            parser = self._parser(limits)
            return _in_batches(lambda skip, take: parser.trees(read, skip, take), read.length)

        def ask(skip: int, take: int) -> _native.Answer:
            return _native.ask("tree", [self._handle], [read], None, json.dumps({"skip": skip, "take": take}), limits)

        total = answers.Trees(ask(0, 1), []).count
        return _in_batches(lambda skip, take: ask(skip, take).trees if skip < total else [], read.length)

    def check(
        self, *words: WordLike, sentential: bool = False, timeout: float | None = None, max_memory: int | None = None
    ) -> answers.Check:
        """Whether each word is in the language, and where the others go wrong."""
        return self._ask(answers.Check, "check", bounds(timeout, max_memory), words, sentential)

    def counts(
        self, *words: WordLike, sentential: bool = False, timeout: float | None = None, max_memory: int | None = None
    ) -> answers.Counts:
        """The number of each word's trees, as an answer."""
        return self._ask(answers.Counts, "count", bounds(timeout, max_memory), words, sentential)

    def tree(
        self,
        word: WordLike,
        *,
        nth: int = 1,
        limit: int = 1,
        sentential: bool = False,
        timeout: float | None = None,
        max_memory: int | None = None,
    ) -> answers.Trees:
        """Up to `limit` trees, from the `nth` on, which counts from 1. Those before it are not built."""
        skip, take = whole("nth", nth, 1) - 1, whole("limit", limit, 1)
        return self._ask(answers.Trees, "tree", bounds(timeout, max_memory), [word], sentential, skip=skip, take=take)

    def forest(
        self, word: WordLike, *, sentential: bool = False, timeout: float | None = None, max_memory: int | None = None
    ) -> answers.Forest:
        """All trees of the word as one shared forest."""
        return self._ask(answers.Forest, "tree", bounds(timeout, max_memory), [word], sentential, forest=True)

    def derive(
        self,
        word: WordLike,
        *,
        rightmost: bool = False,
        nth: int = 1,
        sentential: bool = False,
        timeout: float | None = None,
        max_memory: int | None = None,
    ) -> answers.Derivation:
        """The leftmost or rightmost derivation of the word's `nth` tree."""
        limits, skip = bounds(timeout, max_memory), whole("nth", nth, 1) - 1
        return self._ask(answers.Derivation, "derive", limits, [word], sentential, rightmost=bool(rightmost), skip=skip)

    def verify(
        self,
        derivation: str | os.PathLike[str],
        word: WordLike | None = None,
        *,
        leftmost: bool = False,
        rightmost: bool = False,
        sentential: bool = False,
        timeout: float | None = None,
        max_memory: int | None = None,
    ) -> answers.Verification:
        """Whether a derivation, typed or in the file of a `Path`, is right, ends in `word`, and goes in that order."""
        is_typed = isinstance(derivation, str)
        return self._ask(
            answers.Verification,
            "verify",
            bounds(timeout, max_memory),
            [] if word is None else [word],
            sentential,
            file=derivation.encode() if isinstance(derivation, str) else contents(derivation),
            file_name=None if is_typed else shown_name(derivation),
            encoding=None if is_typed else self._source.encoding_of_files,
            epsilon=self._source.epsilon,
            leftmost=bool(leftmost),
            rightmost=bool(rightmost),
        )

    def table(
        self,
        word: WordLike,
        *,
        steps: bool = False,
        cell: tuple[int, int] | None = None,
        blank: bool = False,
        sentential: bool = False,
        timeout: float | None = None,
        max_memory: int | None = None,
    ) -> answers.CykTable:
        """The word's CYK table. It says why each nonterminal is there: with `steps`, or in the `cell` of word[i:j]."""
        return self._ask(
            answers.CykTable,
            "table",
            bounds(timeout, max_memory),
            [word],
            sentential,
            steps=bool(steps),
            cell=None if cell is None else [whole("cell", position) for position in cell],
            blank=bool(blank),
        )

    def parsing_table(
        self,
        method: str,
        word: WordLike | None = None,
        *,
        blank: bool = False,
        automaton: bool = False,
        timeout: float | None = None,
        max_memory: int | None = None,
    ) -> answers.ParsingTable:
        """The table of "ll1", "lr0", "slr1", "lalr1" or "lr1", and its run on a word.

        With `automaton`, that is the picture which `save` writes.
        """
        if not isinstance(method, str):
            raise TypeError(f"method must be a str, not {type(method).__name__}")
        return self._ask(
            answers.ParsingTable,
            "table",
            bounds(timeout, max_memory),
            [] if word is None else [word],
            method=method,
            blank=bool(blank),
            automaton=bool(automaton),
        )

    def pump(
        self, word: WordLike, *, sentential: bool = False, timeout: float | None = None, max_memory: int | None = None
    ) -> answers.Pumping:
        """A split of the word into u v w x y, as in the pumping lemma."""
        return self._ask(answers.Pumping, "pump", bounds(timeout, max_memory), [word], sentential)

    def ambiguity(
        self,
        *,
        max_length: int | None = None,
        listed: int | None = None,
        proofs: bool = True,
        timeout: float | None = None,
        max_memory: int | None = None,
    ) -> answers.Ambiguity:
        """A word with two trees, or a proof that there is none, and the first `listed` ambiguous words.

        It searches all words of at most `max_length` tokens; with neither that nor a `timeout`, for 10 seconds.
        """
        return self._ask(
            answers.Ambiguity,
            "ambiguity",
            bounds(timeout, max_memory),
            max_length=maybe_whole("max_length", max_length),
            listed=maybe_whole("listed", listed),
            proofs=bool(proofs),
        )

    def lint(
        self,
        *others: Grammar,
        max_length: int | None = None,
        baseline: FilePath | None = None,
        accept: bool = False,
        timeout: float | None = None,
        max_memory: int | None = None,
    ) -> answers.Lint:
        """Every cause of ambiguity, here and in `others`. The file `baseline` names those that are accepted.

        With `accept`, all present causes are written to it, unless a limit cut the search short.
        """
        if accept and baseline is None:
            raise ValueError("accept needs a baseline")
        known = None if baseline is None or (accept and not os.path.exists(baseline)) else baseline
        answer = self._ask(
            answers.Lint,
            "lint",
            bounds(timeout, max_memory),
            others=others,
            file=None if known is None else contents(known),
            file_name=None if known is None else shown_name(known),
            max_length=maybe_whole("max_length", max_length),
            accept=bool(accept),
        )
        if accept and baseline is not None and answer.limit is None:
            _display.write(baseline, answer._handle.baseline())
        return answer

    def explain(
        self, *words: WordLike, sentential: bool = False, timeout: float | None = None, max_memory: int | None = None
    ) -> answers.Explanation:
        """Why these words have several trees: the causes at work, and where."""
        return self._ask(answers.Explanation, "explain", bounds(timeout, max_memory), words, sentential)

    def fix(
        self,
        *,
        prefer: str | None = None,
        rewrite: bool = False,
        timeout: float | None = None,
        max_memory: int | None = None,
    ) -> answers.Fix:
        """An unambiguous grammar of the same language, or the causes that remain.

        `prefer` lists operators, loosest first: "left + -; left * /; right ^". A yacc file gets precedence added to its
        own text where that is enough, unless `rewrite` is set.
        """
        order = maybe_text("prefer", prefer)
        return self._ask(answers.Fix, "fix", bounds(timeout, max_memory), prefer=order, rewrite=bool(rewrite))

    def normalize(
        self,
        to: str | None = None,
        *,
        passes: Iterable[str] | None = None,
        steps: bool = False,
        drop_empty_word: bool = False,
        timeout: float | None = None,
        max_memory: int | None = None,
    ) -> answers.Normalization:
        """The grammar in the form `to`, or after these `passes`; with neither, in "cnf". `steps` keeps the working."""
        if to is not None and passes is not None:
            raise ValueError("give a form or passes, not both")
        return self._ask(
            answers.Normalization,
            "normalize",
            bounds(timeout, max_memory),
            to=maybe_text("to", to),
            passes=None if passes is None else texts("passes", passes),
            steps=bool(steps),
            drop_empty_word=bool(drop_empty_word),
        )

    def info(self, *, steps: bool = False, timeout: float | None = None, max_memory: int | None = None) -> answers.Info:
        """How the grammar was read, and its properties. `steps` keeps the working of FIRST and FOLLOW."""
        return self._ask(answers.Info, "info", bounds(timeout, max_memory), steps=bool(steps))

    def words(
        self,
        max_length: int | None = None,
        *,
        limit: int | None = None,
        timeout: float | None = None,
        max_memory: int | None = None,
    ) -> answers.Words:
        """An iterator over the words of at most `max_length` tokens, shortest first, which stops after `limit`."""
        longest, take = maybe_whole("max_length", max_length), maybe_whole("limit", limit)
        return self._ask(answers.Words, "words", bounds(timeout, max_memory), max_length=longest, take=take)

    def word_counts(
        self, max_length: int | None = None, *, timeout: float | None = None, max_memory: int | None = None
    ) -> answers.WordCounts:
        """An iterator over the numbers of words, and of ambiguous ones, for each length up to `max_length`."""
        longest = maybe_whole("max_length", max_length)
        return self._ask(answers.WordCounts, "word_counts", bounds(timeout, max_memory), max_length=longest)

    def sample(
        self, length: int, k: int = 1, *, seed: int = 0, timeout: float | None = None, max_memory: int | None = None
    ) -> answers.Samples:
        """An iterator over `k` words of exactly `length` tokens, drawn with replacement, each as likely as any."""
        length, k, seed = whole("length", length), whole("k", k), whole("seed", seed)
        return self._ask(answers.Samples, "words", bounds(timeout, max_memory), max_length=length, sample=k, seed=seed)

    def compare(
        self,
        other: Grammar,
        *,
        max_length: int | None = None,
        steps: bool = False,
        timeout: float | None = None,
        max_memory: int | None = None,
    ) -> answers.Comparison:
        """The first word that is in one language only, or a proof that there is none.

        It compares all words of at most `max_length` tokens; with neither that nor a `timeout`, for 10 seconds.
        `steps` keeps the lemmas of a proof.
        """
        limits, longest = bounds(timeout, max_memory), maybe_whole("max_length", max_length)
        return self._ask(answers.Comparison, "compare", limits, others=[other], max_length=longest, steps=bool(steps))

    def mark(
        self,
        submissions: Iterable[Handed] | Mapping[str, Handed] | os.PathLike[str],
        *,
        require: str | Iterable[str] = (),
        timeout: float | None = None,
        max_memory: int | None = None,
    ) -> answers.Marks:
        """A mark for each answer, with this grammar as the model. The limits hold for each answer by itself.

        An answer is the `Path` of a file, the rules as a str, or a `Grammar`. A mapping gives them names. The first two
        are read with the model's options, but for its start. The `Path` of a folder stands for the files below it.
        """
        if isinstance(submissions, (str, bytes)):
            raise TypeError("mark takes several answers; put one in a list, or give a folder as a Path")
        if isinstance(submissions, Mapping):
            named = list(submissions.items())
        else:
            given = [submissions] if isinstance(submissions, os.PathLike) else submissions
            named = list(map(_named, itertools.count(1), itertools.chain.from_iterable(map(self._unfolded, given))))
        handed = [(name, self._handed(answer)) for name, answer in named]
        required, limits = texts("require", require), bounds(timeout, max_memory)
        return answers.Marks(_native.mark(self._handle, handed, required, self._source.strict, limits), [])

    def _unfolded(self, answer: Handed) -> Sequence[Handed]:
        """As for the command, a folder's files come in order, without hidden ones and without the model."""
        if not isinstance(answer, os.PathLike) or not os.path.isdir(answer):
            return [answer]
        folder, model = Path(answer), self._source.file_name and Path(self._source.file_name).resolve()
        files = (path for path in folder.rglob("*") if not path.is_dir() and path.resolve() != model)
        shown = sorted(path for path in files if not any(part[0] == "." for part in path.relative_to(folder).parts))
        if not shown:
            raise ValueError(f"the folder {shown_name(folder)} holds no answer")
        return shown

    def _handed(self, answer: Handed) -> _native.Grammar | Source | str:
        """A grammar that has been read, what to read one from, or why there is neither."""
        if isinstance(answer, Questions):
            return answer._handle
        like_model = self._source._replace(file_name=None, start=None, encoding=None, files=None)
        if isinstance(answer, str):
            if os.path.isfile(answer):
                return "this is the name of a file, and not its rules; give it as a Path"
            return like_model._replace(data=answer.encode())
        try:
            data = contents(answer)
        except OSError as error:
            return f"cannot read the file: {str(error.strerror).lower()}"
        return like_model._replace(data=data, file_name=os.fspath(answer), encoding=like_model.encoding_of_files)

    def report(
        self,
        *words: WordLike,
        max_length: int | None = None,
        sentential: bool = False,
        timeout: float | None = None,
        max_memory: int | None = None,
    ) -> answers.Report:
        """All about the grammar and these words, on one page. `max_length` is that of `ambiguity`."""
        longest = maybe_whole("max_length", max_length)
        return self._ask(answers.Report, "report", bounds(timeout, max_memory), words, sentential, max_length=longest)

    def _ask(
        self,
        kind: type[A],
        question: str,
        limits: Bounds,
        words: Sequence[WordLike] = (),
        sentential: bool = False,
        *,
        others: Sequence[Questions] = (),
        file: bytes | None = None,
        **options: object,
    ) -> A:
        for other in others:
            if not isinstance(other, Questions):
                raise TypeError(f"expected a Grammar, not {type(other).__name__}")
        grammars = [grammar._handle for grammar in (self, *others)]
        read = [self._word(word, sentential, limits) for word in words]
        native = _native.ask(question, grammars, read, file, json.dumps(options), limits)
        # Those of the grammars and the words were given as they were read.
        given = {warning for grammar in grammars for warning in grammar.warnings}
        given.update(warning for word in read for warning in word.warnings)
        warn((warning_of(warning) for warning in native.warnings() if warning not in given), self._source.strict)
        return kind(native, [self._made(grammar) for grammar in native.grammars])

    def _made(self, native: _native.Grammar) -> Grammar:
        """The `Grammar` of one that a question made from this."""
        raise NotImplementedError

    def _word(self, word: WordLike, sentential: bool, limits: Bounds) -> _native.Word:
        source = self._source
        read = self._handle.word(given_word(word), bool(sentential), source.epsilon, source.encoding_of_files, limits)
        if read.warnings:
            warn(map(warning_of, read.warnings), source.strict)
        return read

    def _parser(self, limits: Bounds) -> _native.Parser:
        """A parser keeps the limits that it was prepared with, so there is one for each of the latest."""
        parser = self._parsers.get(limits)
        if parser is None:
            if len(self._parsers) >= MOST_PARSERS:
                self._parsers.clear()
            parser = self._parsers[limits] = self._handle.parser(limits)
        return parser


def _named(number: int, answer: Handed) -> tuple[str, Handed]:
    return shown_name(answer) if isinstance(answer, os.PathLike) else f"answer {number}", answer


def _in_batches(fetch: Callable[[int, int], list[_native.Tree]], tokens: int) -> Iterator[Tree]:
    skip, take = 0, 1
    while True:
        batch = fetch(skip, take)
        yield from map(Tree, batch)
        if len(batch) < take:
            return
        # Among endlessly many trees, later ones are larger, so a batch is never much more than was used so far.
        skip, take = skip + take, min(2 * take, 1 + TOKENS_IN_BATCH // (1 + tokens))
