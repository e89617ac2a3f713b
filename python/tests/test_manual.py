import doctest
import re

import gramlens


def test_the_examples_of_the_manual(root):
    page = (root / "docs/python.md").read_text(encoding="utf-8")
    # A fence would count as output.
    test = doctest.DocTestParser().get_doctest(re.sub("(?m)^```.*", "", page), {}, "python.md", "docs/python.md", 0)
    failed, tried = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
    assert failed == 0
    assert tried > 20


def test_the_manual_names_every_method(root):
    page = (root / "docs/python.md").read_text(encoding="utf-8")
    names = [name for kind in (gramlens.Grammar, gramlens.Tree, gramlens.answers.Answer) for name in dir(kind)]
    assert [name for name in names if name[0] != "_" and not re.search(rf"[`.]{name}\b", page)] == []


def test_the_examples_of_the_package(root, capsys):
    assert doctest.testmod(gramlens) == (0, 3)
    exec((root / "python/PACKAGE.md").read_text(encoding="utf-8").split("```")[1].removeprefix("python"), {})
    assert capsys.readouterr().out.startswith("ambiguous")
