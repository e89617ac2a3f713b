import subprocess
import sys
from pathlib import Path

import nltk
import pytest
from nltk import CFG, Nonterminal, Production

from gramlens import Grammar, GrammarWarning, InputError

ATTACHMENT = """
S -> NP VP
VP -> 'saw' NP | VP PP
NP -> 'I' | 'stars' | 'New York' | NP PP
PP -> 'in' NP
"""
SPELLINGS = ["S", "ε", "eps", "a b", " ", "|", "->", "'", '"', "\\n", "\n", "\r\n", "#", "%%", "<x>", "[a-z]", "x*"]
SPELLINGS += ["é", "e\u0301", "\u200b", "\x00", "😀", "EOF", "@terminals", "\n@terminals\n", "$\\alpha$"]


def test_both_have_the_same_trees():
    cfg, tokens = CFG.fromstring(ATTACHMENT), ["I", "saw", "stars", "in", "New York", "in", "stars"]
    theirs = sorted(nltk.ChartParser(cfg).parse(tokens))
    assert len(theirs) == 5
    assert sorted(tree.to_nltk() for tree in Grammar.from_nltk(cfg).trees(tokens)) == theirs
    assert sorted(nltk.ChartParser(Grammar(ATTACHMENT).to_nltk()).parse(tokens)) == theirs


@pytest.mark.filterwarnings("ignore::gramlens.GrammarWarning")
@pytest.mark.parametrize("spelling", SPELLINGS)
def test_any_spelling_comes_back(spelling):
    start, others = Nonterminal(spelling), [Nonterminal(name) for name in SPELLINGS]
    rules = [Production(other, [other.symbol()]) for other in others]
    rules += [Production(start, [spelling, *others]), Production(start, []), Production(start, [Nonterminal("none")])]
    grammar = Grammar.from_nltk(CFG(start, rules))
    back = grammar.to_nltk()
    assert (back.start(), back.productions()) == (start, rules)
    assert [rule.line for rule in grammar.rules] == list(range(1, len(rules) + 1))
    assert grammar.count([spelling, *SPELLINGS]) == 1


def test_bracketed_text_reads_in_nltk():
    tree = next(Grammar("list ::= item (',' item)*\nitem ::= 'x'?").trees("x,,x"))
    assert nltk.Tree.fromstring(tree.to_bracketed()) == tree.to_nltk()
    assert tree.to_nltk().leaves() == tree.to_nltk(helpers=True).leaves() == list("x,,x")
    assert tree.to_nltk(helpers=True).height() > tree.to_nltk().height() == 3


def test_a_sentential_leaf_is_a_nonterminal():
    tree = next(Grammar("S -> aSb | ε").trees("aSb", sentential=True))
    assert list(tree.to_nltk()) == ["a", Nonterminal("S"), "b"]


@pytest.mark.parametrize("name", ["calculator.y", "Statements.g4"])
def test_precedence_is_not_lost_in_silence(name, root):
    with pytest.raises(InputError, match="precedence"):
        Grammar.from_file(root / "fixtures" / name).to_nltk()
    bare = Grammar.from_file(root / "fixtures" / name, ignore_precedence=True)
    parser = nltk.ChartParser(bare.to_nltk())
    for word in bare.words(6, limit=60):
        assert len(list(parser.parse(word))) == bare.count(word)


@pytest.mark.filterwarnings("ignore::gramlens.GrammarWarning")
@pytest.mark.parametrize(
    ("text", "message"),
    [("number ::= [0-9]+", "class of characters"), ("grammar G; s : t 'b'? ; t : 'a' EOF ;", "EOF")],
)
def test_nor_is_anything_else(text, message):
    with pytest.raises(InputError, match=message):
        Grammar(text).to_nltk()


def test_a_rule_written_twice_is_warned_of():
    with pytest.warns(GrammarWarning, match="counts once") as caught:
        Grammar("%%\ns: 'a' | 'a';").to_nltk()
    assert caught[-1].filename == __file__


@pytest.mark.parametrize("symbol", [1, "", Nonterminal(("N", 1))])
def test_a_symbol_with_no_spelling_is_refused(symbol):
    with pytest.raises(InputError):
        Grammar.from_nltk(CFG(Nonterminal("S"), [Production(Nonterminal("S"), [symbol])]))


def test_nltk_is_optional(monkeypatch):
    monkeypatch.setitem(sys.modules, "nltk", None)
    with pytest.raises(ImportError, match=r"gramlens\[nltk\]"):
        Grammar("S -> a").to_nltk()


@pytest.mark.parametrize(("stated", "code", "output"), [(2, 0, "ratio: "), (3, 1, "NLTK 2 and 2, the corpus 3")])
def test_the_benchmark_checks_the_counts(stated, code, output, root):
    Path("atis.cfg").write_text(ATTACHMENT)
    Path("atis_sentences.txt").write_text(f"# A comment\n{stated} : I saw stars in stars\n0 : I saw Mars\n")
    done = subprocess.run([sys.executable, root / "python/benchmarks/atis.py", "."], capture_output=True, text=True)
    assert done.returncode == code
    assert output in done.stdout + done.stderr
