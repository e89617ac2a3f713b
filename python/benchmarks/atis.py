"""Counts the parse trees of the ATIS sentences with gramlens and with NLTK's chart parser, and prints the ratio.

NLTK has no way to count, so it is timed in two. Listing its trees is what its users do. Summing over its chart builds
no tree, and is the harder one to beat; the ratio is against that. Neither side's time includes reading the grammar.
Times are the processor's, over all threads, so that neither other programs nor more cores change the ratio much.
"""

import argparse
import functools
import inspect
import math
import sys
import time
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import nltk

import gramlens


class Sentence(NamedTuple):
    tokens: list[str]
    trees: int


def read_sentences(path: Path) -> list[Sentence]:
    """A line is `2085 : i need a flight …`."""
    lines = [line.partition(":") for line in path.read_text("latin-1").splitlines() if line[:1].isdigit()]
    return [Sentence(text.split(), int(trees)) for trees, _, text in lines]


@contextmanager
def timed(seconds: dict[str, float], part: str) -> Iterator[None]:
    began = time.process_time()
    yield
    seconds[part] = seconds.get(part, 0) + time.process_time() - began


def count_in_nltk(parser: Any, tokens: list[str], seconds: dict[str, float]) -> tuple[int, int]:
    """By summing, and by listing."""
    try:
        with timed(seconds, "chart"):
            chart = parser.chart_parse(tokens)
    except ValueError:
        # NLTK refuses a sentence with an unknown word.
        return 0, 0

    @functools.cache
    def trees(edge: Any) -> int:
        return sum(math.prod(map(trees, children)) for children in chart.child_pointer_lists(edge))

    start = parser.grammar().start()
    with timed(seconds, "summing"):
        summed = sum(map(trees, chart.select(start=0, end=len(tokens), lhs=start, is_complete=True)))
    with timed(seconds, "listing"):
        listed = sum(1 for _ in chart.parses(start))
    return summed, listed


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("corpus", type=Path, help="the folder of atis.cfg and atis_sentences.txt")
    options.add_argument("--parser", default="ChartParser", help="a class of nltk.parse, such as LeftCornerChartParser")
    arguments = options.parse_args()
    sentences = read_sentences(arguments.corpus / "atis_sentences.txt")

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", gramlens.GrammarWarning)
        grammar = gramlens.Grammar.from_file(arguments.corpus / "atis.cfg")
    cfg = nltk.CFG.fromstring((arguments.corpus / "atis.cfg").read_text("latin-1"))
    # Recent versions give up on a sentence after some seconds, unless they are told not to.
    patience = {"max_time": None} if "max_time" in inspect.signature(nltk.ChartParser).parameters else {}
    parser = getattr(nltk.parse, arguments.parser)(cfg, **patience)

    # One pass each. That of gramlens includes preparing its parser.
    seconds: dict[str, float] = {}
    with timed(seconds, "gramlens"):
        counts = [grammar.count(sentence.tokens) for sentence in sentences]
    for (tokens, stated), ours in zip(sentences, counts, strict=True):
        summed, listed = count_in_nltk(parser, tokens, seconds)
        if not ours == summed == listed == stated:
            sys.exit(f"gramlens counts {ours}, NLTK {summed} and {listed}, the corpus {stated}: {' '.join(tokens)}")

    theirs = f"NLTK {nltk.__version__}, {arguments.parser}"
    print(f"{len(sentences)} sentences, {sum(counts)} trees")
    print(f"{seconds['gramlens']:9.3f} s  gramlens {gramlens.__version__}")
    for way in ("summing", "listing"):
        print(f"{seconds['chart'] + seconds[way]:9.3f} s  {theirs}, {way}")
    print(f"ratio: {(seconds['chart'] + seconds['summing']) / seconds['gramlens']:.0f}")


if __name__ == "__main__":
    main()
