// Inputs to start from. Each is what a link would hold.

import statementsInAntlr from "../../fixtures/Statements.g4";
import calculator from "../../fixtures/calculator.y";
import danglingElse from "../../fixtures/dangling-else.txt";
import exercise from "../../fixtures/exercise.txt";
import layeredExpressions from "../../fixtures/layered-expressions.txt";
import palindromes from "../../fixtures/palindromes.txt";
import statementsInYacc from "../../fixtures/statements.y";
import type { Changes } from "./store";

const SENTENCES = `S  -> NP VP
VP -> V NP | VP PP
NP -> Det N | NP PP | she
PP -> P NP
Det -> the | a
N  -> star | telescope
V  -> saw
P  -> with
`;

const BNF = `<list>  ::= "[" "]" | "[" <items> "]"
<items> ::= <item> | <items> "," <item>
<item>  ::= "x" | <list>
`;

const EBNF = `value  ::= NUMBER | STRING | array | object
array  ::= '[' (value (',' value)*)? ']'
object ::= '{' (member (',' member)*)? '}'
member ::= STRING ':' value
@terminals
NUMBER ::= [0-9]+
STRING ::= '"' [a-z]* '"'
`;

/** What a page with a bare address shows. */
export const WELCOME: Changes = {
  grammar: "# Type or paste any grammar.\nE -> E + E | E * E | ( E ) | id\n",
  word: "id + id * id",
  view: "ambiguity",
};

export const EXAMPLES: Record<string, Record<string, Changes>> = {
  Textbook: {
    "Ambiguous expressions": WELCOME,
    "Expressions in layers": { grammar: layeredExpressions, word: "id + id * id" },
    "Dangling else": { grammar: danglingElse, word: "if cond then if cond then other else other", view: "ambiguity" },
    Palindromes: { grammar: palindromes, word: "abba" },
    "An English sentence": { grammar: SENTENCES, word: "she saw the star with a telescope" },
    "To Chomsky normal form": { grammar: exercise, view: "forms" },
    "Two grammars compared": { grammar: "S -> (S)S | ε\n", second: "S -> (S) | ()S | ε\n", view: "compare" },
  },
  Specifications: {
    "Lists in BNF": { grammar: BNF, word: "[x,[x]]" },
    "JSON in EBNF, with tokens": { grammar: EBNF, word: '{"size": [3, 40]}' },
  },
  "Parser generators": {
    "yacc: a calculator": { grammar: calculator, word: "NUM - NUM * NUM" },
    "yacc: three faults": { grammar: statementsInYacc },
    "ANTLR: statements": { grammar: statementsInAntlr, word: "if x then\n  y = -x ^ 2;", view: "ambiguity" },
  },
};
