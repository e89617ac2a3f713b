"""Grammars from and to NLTK's. Both ways go through the JSON form, which spells every symbol exactly."""

import json
from typing import Any

from ._errors import GrammarWarning, InputError, warn
from ._records import Json


def load() -> Any:
    try:
        import nltk
    except ImportError as error:
        raise ImportError("this needs NLTK: pip install 'gramlens[nltk]'", name="nltk") from error
    return nltk


def json_of(cfg: Any) -> str:
    """Each rule stands on the line of its number, which messages then give."""
    nltk = load()
    if not isinstance(cfg, nltk.CFG):
        raise TypeError(f"expected an nltk.CFG, not {type(cfg).__name__}")

    def name(symbol: Any) -> str:
        text = symbol.symbol() if type(symbol) is nltk.Nonterminal else symbol
        if not isinstance(text, str):
            raise InputError("bad-request", f"the symbol {symbol!r} is not named by a str, as in a plain CFG")
        return text

    def rule(production: Any) -> str:
        rhs = [{"terminal" if isinstance(it, str) else "nonterminal": name(it)} for it in production.rhs()]
        return json.dumps({"lhs": name(production.lhs()), "rhs": rhs})

    rules = ",\n".join(map(rule, cfg.productions()))
    start = json.dumps(name(cfg.start()))
    return f'{{"start": {start}, "nonterminals": [{start}], "rules": [{rules}]}}'


def cfg_of(grammar: Json, strict: bool) -> Any:
    nltk = load()
    _refuse_losses(grammar)
    if grammar.get("repeats"):
        warn([GrammarWarning("duplicate-rule", "a rule is written twice, and in NLTK it counts once")], strict)

    def symbol(json: Json) -> Any:
        return json["terminal"] if "terminal" in json else nltk.Nonterminal(json["nonterminal"])

    rules = [nltk.Production(nltk.Nonterminal(rule["lhs"]), map(symbol, rule["rhs"])) for rule in grammar["rules"]]
    return nltk.CFG(nltk.Nonterminal(grammar["start"]), rules)


def _refuse_losses(grammar: Json) -> None:
    if "precedence" in grammar or "operators" in grammar:
        advice = "for the bare rules, read it with ignore_precedence=True"
        raise InputError("bad-request", "an nltk.CFG cannot hold this grammar's precedence", advice)
    if "classes" in grammar:
        some = next(iter(grammar["classes"]))
        advice = "name the rules that are tokens (token=)"
        raise InputError("bad-request", f"an nltk.CFG cannot hold a class of characters, such as `{some}`", advice)
    if "end" in grammar and _has_inner_end(grammar):
        raise InputError("bad-request", "an nltk.CFG cannot hold an EOF that other tokens might follow")
    if not grammar["rules"]:
        raise InputError("bad-request", "an nltk.CFG needs at least one rule")


def _has_inner_end(grammar: Json) -> bool:
    """NLTK gets EOF as an ε-rule, which is exact if in each rule only the last symbol can hold one."""
    users: dict[str, list[tuple[str, bool]]] = {}
    for rule in grammar["rules"]:
        for number, symbol in enumerate(rule["rhs"], 1):
            if "nonterminal" in symbol:
                users.setdefault(symbol["nonterminal"], []).append((rule["lhs"], number == len(rule["rhs"])))
    waiting = [grammar["end"]]
    while waiting:
        for user, is_last in users.pop(waiting.pop(), []):
            if not is_last:
                return True
            waiting.append(user)
    return False
