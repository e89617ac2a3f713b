import gc

import pytest

from gramlens import Grammar


def test_nodes():
    tree = next(Grammar("S -> aSb | ε").trees("ab"))
    assert (str(tree), repr(tree)) == ("[S a [S ε] b]", "<Tree [S a [S ε] b]>")
    nodes = [(node.label, node.terminal, node.span, node.word, str(node)) for node in tree.children]
    assert nodes == [
        ("a", True, range(1), ("a",), "a"),
        ("S", False, range(1, 1), (), "[S ε]"),
        ("b", True, range(1, 2), ("b",), "b"),
    ]
    assert list(tree.walk()) == [tree, *tree.children]
    with pytest.raises(AttributeError):
        tree.label = "T"


@pytest.mark.parametrize("length", range(1, 8))
@pytest.mark.parametrize("sentential", [False, True])
def test_the_iterator_gives_each_tree_once_in_order(length, sentential):
    grammar, word = Grammar("S -> SS | a"), "a" * length
    trees = list(grammar.trees(word, sentential=sentential))
    assert len(set(trees)) == len(trees) == grammar.count(word)
    assert tuple(trees) == grammar.tree(word, limit=1000).trees
    assert list(grammar.trees(word + "b", sentential=sentential)) == []


def test_equal_subtrees_are_equal_anywhere():
    left, _, right = next(Grammar("E -> E+E | a").trees("a+a")).children
    assert left == right == next(Grammar("E -> a").trees("a"))
    assert left != next(Grammar("F -> a").trees("a"))


def test_bracketed_text():
    assert next(Grammar("S -> (S)S | ε").trees("()")).to_bracketed() == "(S -LRB- (S) -RRB- (S))"
    assert next(Grammar("S -> 'New York'").trees(["New York"])).to_bracketed() == "(S New␣York)"
    assert next(Grammar("S -> aSb | ε").trees("aSb", sentential=True)).to_bracketed() == "(S a S b)"
    listed = next(Grammar("list ::= 'x' 'y'*").trees("xyy"))
    assert listed.to_bracketed() == "(list x y y)"
    assert listed.to_bracketed(helpers=True).count("('y'*") == sum(node.helper for node in listed.walk()) > 0


def test_a_lexers_leaves_have_texts():
    tree = next(Grammar("grammar G; s : ID '=' ID EOF ; ID : [a-z]+ ;").trees("left=right"))
    assert [node.text for node in tree.walk() if node.terminal] == ["left", "=", "right"]
    assert (tree.word, tree.to_bracketed()) == (("ID", "=", "ID"), "(s left = right)")


def test_the_trees_of_a_cause_at_work_are_those_of_its_phrase():
    word = "a*a*a;a+a+a"
    (result,) = Grammar("S -> P;E\nP -> P*P | a\nE -> E+E | a").explain(word).results
    assert [cause.nonterminal for cause in result.causes] == ["P", "E"]
    for cause in result.causes:
        first, second = cause.trees
        assert first != second
        assert "".join(first.word) == "".join(second.word) == word[cause.span.start : cause.span.stop]


def test_no_depth_is_too_much():
    depth = 50_000
    grammar, word = Grammar("S -> aSb | c"), "a" * depth + "c" + "b" * depth
    answer = grammar.tree(word)
    tree, same = answer.trees[0], next(grammar.trees(word))
    assert (tree == same, hash(tree) == hash(same), tree == tree.children[1]) == (True, True, False)
    assert len(repr(tree)) < len(repr(answer)) < 300
    assert str(tree).count("[") == tree.to_bracketed().count("(") == depth + 1
    assert answer == grammar.tree(word)
    assert "<svg" in tree._repr_html_()
    for node, children in [
        (tree, lambda node: node.children),
        (tree.to_json(), lambda node: node["children"]),
        (answer.to_json()["shown"][0], lambda node: node["children"]),
        (tree.to_nltk(), lambda node: node),
    ]:
        levels = 0
        while len(children(node)) == 3:
            node, levels = children(node)[1], levels + 1
        assert levels == depth
    del answer, tree, same, node
    gc.collect()
