"""Notebooks, and pictures that need Graphviz."""

import re
from html.parser import HTMLParser
from pathlib import Path

import pytest
from IPython.core.formatters import DisplayFormatter

from gramlens import Grammar, InputError

TOKEN = "</style><script>$x$&amp;"
GRAMMAR = Grammar(f"S -> S S | '{TOKEN}'", notation="words")
WORD = [TOKEN] * 3
SHOWN = {
    "grammar": lambda: GRAMMAR,
    "a tree": lambda: next(GRAMMAR.trees(WORD)),
    **{name: getattr(GRAMMAR, name) for name in ["ambiguity", "lint", "normalize", "info", "report"]},
    **{
        name: lambda name=name: getattr(GRAMMAR, name)(WORD)
        for name in ["check", "counts", "tree", "forest", "derive", "table", "pump", "explain"]
    },
}


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)

    def handle_data(self, data):
        self.text += data


def formats(value):
    return DisplayFormatter().format(value)[0]


@pytest.mark.parametrize("name", SHOWN)
def test_users_text_stays_text(name):
    page = Page(formats(SHOWN[name]())["text/html"])
    assert TOKEN in page.text
    assert page.tags.count("style") == 1
    assert not {"script", "html", "body"} & set(page.tags)
    assert "svg" in page.tags or name not in ["a tree", "tree", "ambiguity", "lint", "derive", "table", "report"]


def test_the_style_is_one_rule_for_our_own_element():
    html = formats(GRAMMAR)["text/html"]
    style = re.search("<style>(.*)</style>", html, re.DOTALL)[1]
    assert style.startswith(".gramlens")
    depths = [style.count("{", 0, at.end()) - style.count("}", 0, at.end()) for at in re.finditer("}", style)]
    assert depths.index(0) == len(depths) - 1
    # These would match nothing inside it, or follow the system's theme and not the notebook's.
    assert not re.search(r":root|\bbody\b|prefers-color-scheme", style)


def test_a_tree_is_also_a_bare_svg():
    assert formats(next(GRAMMAR.trees(WORD)))["image/svg+xml"].startswith("<svg")


def test_showing_an_endless_iterator_ends():
    assert formats(GRAMMAR.words()) == {"text/plain": "<Words iterator>"}


def test_graphviz_makes_a_pdf_or_is_missed(monkeypatch):
    tree = next(GRAMMAR.trees(WORD))
    tree.save("tree.pdf")
    assert Path("tree.pdf").read_bytes().startswith(b"%PDF")
    monkeypatch.setenv("PATH", "")
    with pytest.raises(InputError, match="needs Graphviz"):
        tree.save("tree.pdf")


def test_any_answer_is_a_page():
    GRAMMAR.check(WORD).save("page.html")
    assert TOKEN in Page(Path("page.html").read_text(encoding="utf-8")).text
