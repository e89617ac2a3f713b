"""Lark and pyformlang as recognisers.

src/contender.rs has the protocol, and src/rules.rs the listing of rules.
Each symbol is one character here, so that a word is a string.
"""

import sys
import time
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path

UNKNOWN, START = 0, 1
FIRST_LETTER = 0x4E00

Rules = list[list[int]]
Recognizer = Callable[[str], bool]


def letter(symbol: int) -> str:
    return chr(FIRST_LETTER + symbol)


def lark_recognizer(rules: Rules, terminals: set[int]) -> Recognizer:
    from lark import Lark, UnexpectedInput

    alternatives = defaultdict(list)
    for lhs, *rhs in rules:
        names = (f'"{letter(s)}"' if s in terminals else f"n{s}" for s in rhs)
        alternatives[lhs].append(" ".join(names))
    text = "\n".join(f"n{lhs}: {' | '.join(rhs)}" for lhs, rhs in alternatives.items())
    # Asking for the forest spares Lark choosing and building a tree.
    parser = Lark(text, start=f"n{START}", lexer="basic", ambiguity="forest")

    def accepts(word: str) -> bool:
        try:
            parser.parse(word)
        except UnexpectedInput:
            return False
        return True

    return accepts


def pyformlang_recognizer(rules: Rules, terminals: set[int]) -> Recognizer:
    from pyformlang import cfg  # type: ignore[import-untyped]

    def symbol(number: int) -> object:
        kind = cfg.Terminal if number in terminals else cfg.Variable
        return kind(letter(number))

    productions = {
        cfg.Production(symbol(lhs), [symbol(number) for number in rhs])
        for lhs, *rhs in rules
    }
    grammar = cfg.CFG(start_symbol=symbol(START), productions=productions)
    grammar.to_normal_form()  # It is kept, and so is no part of the parsing time.
    return lambda word: bool(grammar.contains(word))


def main() -> None:
    peer, task, folder = sys.argv[1:]
    if task != "accept":
        sys.exit(f"{peer} is set up only to recognise")
    symbols, *lines = Path(folder, "rules.txt").read_text("utf-8").splitlines()
    terminals = {
        name[1:-1]: number
        for number, name in enumerate(symbols.split())
        if name.startswith('"')
    }
    rules = [[int(number) for number in line.split()] for line in lines]
    prepare = {"lark": lark_recognizer, "pyformlang": pyformlang_recognizer}[peer]
    accepts = prepare(rules, set(terminals.values()))
    for path in sys.stdin:
        words = [
            "".join(letter(terminals.get(token, UNKNOWN)) for token in line.split())
            for line in Path(path.rstrip("\n")).read_text("utf-8").splitlines()
        ]
        began = time.perf_counter()
        answers = [int(accepts(word)) for word in words]
        print(time.perf_counter() - began, 0, *answers, flush=True)


if __name__ == "__main__":
    main()
