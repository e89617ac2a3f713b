"""Reading, words, counts, errors, warnings and limits."""

import copy
import itertools
import math
import pickle
import sys
from importlib import metadata
from pathlib import Path

import pytest

import gramlens
from gramlens import Grammar, GrammarWarning, InputError, LimitError, Symbol

LEXER = "lexer grammar Words; WORD : [a-z]+ ; BLANK : ' ' -> skip ;"
PARSER = "parser grammar Lines; options { tokenVocab = Words; } line : WORD+ EOF ;"


def test_the_example_of_the_interface():
    grammar = gramlens.Grammar("E -> E + E | id")
    assert "id + id" in grammar
    assert grammar.count("id + id + id") == 2
    answer = grammar.ambiguity(max_length=9)
    assert answer.verdict == "ambiguous"
    assert answer.witness.word == ("id", "+", "id", "+", "id")
    assert answer.to_json()["witness"]["trees"] == "2"


def test_the_wheel_has_its_types_and_licences():
    names = {file.name for file in metadata.files("gramlens")}
    assert names >= {"py.typed", "_native.pyi", "LICENSE-APACHE", "LICENSE-DEJAVU", "LICENSE-MIT"}


def test_what_a_grammar_holds():
    grammar = Grammar("S -> aSb\nS -> ε")
    assert (grammar.start, grammar.nonterminals, grammar.terminals) == ("S", ("S",), ("a", "b"))
    assert (grammar.notation, grammar.has_lexer, str(grammar)) == ("letters", False, "S → a S b | ε")
    assert [(str(rule), rule.line) for rule in grammar.rules] == [("S → a S b", 1), ("S → ε", 2)]
    assert grammar.rules[0].rhs[:2] == (Symbol("a", terminal=True), Symbol("S", terminal=False))


@pytest.mark.filterwarnings("ignore:.*not read as the empty word")
def test_tokens_are_never_split_again():
    grammar = Grammar("S -> 'New York' | 'a' 'b' | 'ε'", notation="words")
    assert [("New York",) in grammar, ["a", "b"] in grammar, iter("ab") in grammar, ["ε"] in grammar] == [True] * 4
    for tokens in (["New", "York"], ["ab"], ["a b"], ["a", "", "b"], ["a ", "b"], []):
        assert tokens not in grammar
        assert grammar.check(tokens).results[0].word == tuple(tokens)
    assert grammar.check(["ab"]).results[0].rejection.unknown == ("ab",)


def test_tokens_of_classes_lexers_and_aliases():
    digits = Grammar("number ::= [0-9]+ | #xA")
    assert [word in digits for word in (["4", "2"], ["42"], ["[0-9]"], ["\n"], ["\\n"])] == [1, 0, 0, 1, 0]
    lexed = Grammar("grammar G; s : ID '=' ID EOF ; ID : [a-z]+ ;")
    assert [word in lexed for word in ("a=b", ["ID", "=", "ID"], ["a", "=", "b"])] == [True, True, False]
    aliased = Grammar('%token LE "<="\n%%\ne: LE;')
    assert [word in aliased for word in (["LE"], ["<="], ["<", "="])] == [True, True, False]


def test_each_word_of_a_language_is_in_it():
    grammar = Grammar("S -> 'a' S | 'a a' S | 'aa' | ε", notation="words")
    assert all(word in grammar for word in grammar.words(4))


@pytest.mark.parametrize("word", [5, None, b"ab", {"a"}, ["a", 1], [["a"]]])
def test_what_is_no_word(word):
    with pytest.raises(TypeError, match=r"a (word|token) is a str"):
        Grammar("S -> a").count(word)


def test_counts_of_any_size():
    assert Grammar("S -> SS | a").count("a" * 60) == math.comb(118, 59) // 60
    assert Grammar("S -> S | a").count("a") == math.inf
    assert Grammar("S -> a").count("b") == 0
    assert Grammar("S -> SS | a").count("SSa", sentential=True) == 2
    # Each level squares the number of trees of ε.
    levels = [f"A{n} -> A{n + 1} A{n + 1}" for n in range(15)]
    squares = Grammar("\n".join([*levels, "A15 -> B | C | ε", "B -> ε", "C -> ε"]))
    assert squares.count("") == squares.counts("").results[0].count == 3**2**15
    assert "<int of 51937 bits>" in repr(squares.counts(""))


def test_iterators_are_lazy():
    grammar = Grammar("S -> SS | a | b")
    words = grammar.words()
    assert (next(words), list(itertools.islice(words, 2))) == (("a",), [("b",), ("a", "a")])
    assert list(itertools.islice(grammar.word_counts(), 4))[3] == (3, 8, 8)
    assert list(Grammar("S -> a | bb").words()) == [("a",), ("b", "b")]
    assert len(set(itertools.islice(grammar.trees("a" * 50), 20))) == 20
    assert len(set(itertools.islice(Grammar("S -> S | a").trees("a"), 20))) == 20


def test_an_error_has_its_code_and_place():
    Path("bad.txt").write_text("S -> aSb\naS -> b")
    with pytest.raises(InputError) as caught:
        Grammar.from_file("bad.txt")
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.code, error.file, error.line, error.column) == ("not-context-free", "bad.txt", 2, 1)
    assert str(error).startswith(f"bad.txt, line 2, column 1: {error.message}")
    assert isinstance(error, gramlens.Error)
    assert isinstance(error, ValueError)


@pytest.mark.parametrize(
    ("mistake", "kind", "message"),
    [
        (lambda g: Grammar(Path("g.txt")), TypeError, "from_file"),
        (lambda g: Grammar.from_file("missing.txt"), FileNotFoundError, "missing.txt"),
        (lambda g: Grammar.from_file(0), TypeError, "int"),
        (lambda g: Grammar(""), InputError, "rule"),
        (lambda g: Grammar("S -> a", notation="klingon"), InputError, "the notations are"),
        (lambda g: Grammar("S -> a", start=1), TypeError, "start must be a str"),
        (lambda g: g.count("\ud800"), UnicodeEncodeError, "surrogate"),
        (lambda g: g.tree("a", nth=0), ValueError, "nth must be at least 1"),
        (lambda g: g.tree("a", nth=2), InputError, "there is no tree 2"),
        (lambda g: g.words(-1), ValueError, "max_length"),
        (lambda g: g.words(2.5), TypeError, "max_length must be an int"),
        (lambda g: g.info(timeout=math.nan), ValueError, "timeout"),
        (lambda g: g.info(max_memory="4G"), TypeError, "max_memory"),
        (lambda g: g.normalize("tidy"), ValueError, "`tidy` is not one of .*cnf"),
        (lambda g: g.normalize("cnf", passes=["bin"]), ValueError, "not both"),
        (lambda g: g.compare("S -> a"), TypeError, "expected a Grammar"),
        (lambda g: g.lint(accept=True), ValueError, "baseline"),
        (lambda g: g.check("a").save("a.svg"), InputError, "no picture"),
        (lambda g: g.tree("a").save("a.jpg"), InputError, "no picture format"),
        (lambda g: bool(g.check("b")), TypeError, "`ok`"),
        (lambda g: pickle.dumps(g.info()), TypeError, "to_json"),
    ],
)
def test_a_mistake_is_named(mistake, kind, message):
    with pytest.raises(kind, match=message):
        mistake(Grammar("S -> a"))


def test_a_warning_is_given_once_at_the_callers_line():
    Path("g.txt").write_text("S -> aS | e")
    with pytest.warns(GrammarWarning) as caught:
        grammar, line = Grammar.from_file("g.txt"), sys._getframe().f_lineno
    (warning,) = caught
    assert (warning.filename, warning.lineno) == (__file__, line)
    assert (warning.message.code, warning.message.line, warning.message.column) == ("doubtful-epsilon", 1, 11)
    assert warning.message.help.endswith('(epsilon="e")')
    # A second warning would be an error here.
    assert [warning.code for warning in grammar.info().warnings] == ["doubtful-epsilon"]


@pytest.mark.parametrize(
    ("code", "text", "question"),
    [
        ("undefined-name", "S -> aB | a", lambda g: None),
        ("alphabets-differ", "S -> a", lambda g: g.compare(Grammar("S -> ab"))),
        ("skipped-blank", 'number = 1*DIGIT "."\n', lambda g: "1 2." in g),
        ("skipped-blank", 'number = 1*DIGIT "."\n', lambda g: g.check("1 2.")),
    ],
)
def test_strict_makes_a_warning_an_error(code, text, question):
    with pytest.warns(GrammarWarning) as caught:
        question(Grammar(text))
    assert [(warning.message.code, warning.filename) for warning in caught] == [(code, __file__)]
    with pytest.raises(InputError) as error:
        question(Grammar(text, strict=True))
    assert error.value.code == code


def test_antlrs_other_files_are_found():
    for folder in ("beside", "apart", "lexers"):
        Path(folder).mkdir()
    files = {"beside/Lines.g4": PARSER, "beside/Words.g4": LEXER, "apart/Lines.g4": PARSER, "lexers/Words.g4": LEXER}
    for name, text in files.items():
        Path(name).write_text(text)
    assert "two words" in Grammar.from_file("beside/Lines.g4")
    assert "two words" in Grammar.from_file("apart/Lines.g4", include=Path("lexers"))
    assert "two words" in Grammar(PARSER, lexer="lexers/Words.g4")
    with pytest.warns(GrammarWarning, match="lexer"):
        assert not Grammar.from_file("apart/Lines.g4").has_lexer

    pickled = pickle.dumps(Grammar.from_file("beside/Lines.g4"))
    Path("beside/Words.g4").unlink()
    assert "two words" in pickle.loads(pickled)


def test_tokens_skips_epsilon_and_encoding_hold_for_words():
    rules = "sum ::= number ('+' number)*\nnumber ::= [0-9]+\ndash ::= '_'"
    grammar = Grammar(rules, token=["number"], skip="dash")
    assert ["12_+_3" in grammar, "12 + 3" in grammar] == [True, False]
    assert "nil" in Grammar("S -> aS | nil", epsilon="nil")
    Path("word.txt").write_bytes("řř".encode("windows-1250"))
    assert Path("word.txt") in Grammar("S -> řS | ř", encoding="windows-1250")


def test_a_grammar_pickles(root):
    grammar = Grammar.from_file(root / "fixtures/calculator.y")
    for one in (grammar, grammar.normalize().grammar):
        assert pickle.loads(pickle.dumps(one)).to_json() == copy.copy(one).to_json() == one.to_json()


def test_answers_are_frozen_values():
    grammar = Grammar("E -> E+E | a")
    answer = grammar.ambiguity()
    for record, name in [(answer, "verdict"), (answer, "new"), (answer.witness, "word"), (grammar.rules[0], "lhs")]:
        with pytest.raises(AttributeError):
            setattr(record, name, None)
    answer.to_json().clear()
    assert len({answer, grammar.ambiguity(), Grammar("E -> a").ambiguity()}) == 2
    assert len({answer.witness, grammar.ambiguity().witness}) == 1


def test_a_limit_is_an_error_where_a_part_would_mislead():
    grammar, word = Grammar("S -> SS | a | b"), "a" * 20_000
    for question in (grammar.count, grammar.check, grammar.counts, grammar.explain, grammar.tree):
        for kind, limit in {"memory": {"max_memory": 100_000}, "time": {"timeout": 0.001}}.items():
            with pytest.raises(LimitError) as caught:
                question(word, **limit)
            assert pickle.loads(pickle.dumps(caught.value)).kind == kind
    for use in (list, str):
        with pytest.raises(LimitError, match="time"):
            use(grammar.words(timeout=0.01))
    with pytest.raises(LimitError, match="memory"):
        str(grammar.words(max_memory=100_000))
    assert grammar.words(timeout=0.01).to_json()["limit"]["kind"] == "time"
    assert grammar.count("aaa", timeout=math.inf) == grammar.count("aaa") == 2


def test_a_search_gives_what_it_knows_at_a_limit():
    answer = Grammar("S -> aSa | bSb | ε").ambiguity(proofs=False, timeout=0.01)
    assert (answer.verdict, answer.limit.kind, answer.ok) == ("undecided", "time", False)


def test_a_folder_of_answers_is_marked_as_by_the_command(root):
    folder = root / "fixtures/class"
    model = Grammar.from_file(folder / "model.txt")
    for given in (folder, [folder]):
        assert [row.mark for row in model.mark(given).results] == ["right", "wrong", "wrong", "unreadable"]


def test_the_name_of_a_file_in_place_of_rules_gets_a_hint(root):
    name = str(root / "fixtures/class/model.txt")
    with pytest.raises(InputError, match="from_file"):
        Grammar(name)
    assert "Path" in Grammar("S -> a").mark([name]).results[0].reason
