"""Counts the parse trees of the ATIS sentences with gramlens and with NLTK's chart parser, and prints the ratio.

NLTK has no way to count, so it is timed in two. Listing its trees is what its users do. Summing over its chart builds
no tree, and is the harder one to beat; the ratio is against that. Neither side's time includes reading the grammar.
"""

import argparse
import functools
import math
import sys
import time
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import nltk

import gramlens


class Sentence(NamedTuple):
    tokens: list[str]
    trees: int


class Run(NamedTuple):
    counts: list[int | float]
    seconds: float


def read_sentences(path: Path) -> list[Sentence]:
    """A line is `2085 : i need a flight …`."""
    lines = [line.partition(":") for line in path.read_text("latin-1").splitlines() if line[:1].isdigit()]
    return [Sentence(text.split(), int(trees)) for trees, _, text in lines]


def timed(count: Callable[[list[str]], int | float], sentences: list[Sentence]) -> Run:
    began = time.perf_counter()
    counts = [count(sentence.tokens) for sentence in sentences]
    return Run(counts, time.perf_counter() - began)


def chart_of(parser: Any, tokens: list[str]) -> Any:
    """None for a sentence with an unknown word, which NLTK refuses."""
    try:
        return parser.chart_parse(tokens)
    except ValueError:
        return None


def count_by_listing(parser: Any, tokens: list[str]) -> int:
    chart = chart_of(parser, tokens)
    return 0 if chart is None else sum(1 for _ in chart.parses(parser.grammar().start()))


def count_by_summing(parser: Any, tokens: list[str]) -> int:
    chart = chart_of(parser, tokens)
    if chart is None:
        return 0

    @functools.cache
    def trees(edge: Any) -> int:
        return sum(math.prod(map(trees, children)) for children in chart.child_pointer_lists(edge))

    return sum(map(trees, chart.select(start=0, end=len(tokens), lhs=parser.grammar().start(), is_complete=True)))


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
    parser = getattr(nltk.parse, arguments.parser)(cfg)

    # One pass each. That of gramlens includes preparing its parser.
    ours = timed(grammar.count, sentences)
    summing = timed(functools.partial(count_by_summing, parser), sentences)
    listing = timed(functools.partial(count_by_listing, parser), sentences)

    theirs = f"NLTK {nltk.__version__}, {arguments.parser}"
    runs = {f"gramlens {gramlens.__version__}": ours, f"{theirs}, summing": summing, f"{theirs}, listing": listing}
    print(f"{len(sentences)} sentences, {sum(sentence.trees for sentence in sentences)} trees")
    for name, run in runs.items():
        for sentence, count in zip(sentences, run.counts, strict=True):
            if count != sentence.trees:
                sys.exit(f"{name} counts {count} trees, and the corpus {sentence.trees}: {' '.join(sentence.tokens)}")
        print(f"{run.seconds:9.3f} s  {name}")
    print(f"ratio: {summing.seconds / ours.seconds:.0f}")


if __name__ == "__main__":
    main()
