"""Every question gives the command's JSON, text, exit code and files."""

import json
import shlex
import shutil
from pathlib import Path

import pytest

from gramlens import Grammar, Tree, answers

pytestmark = pytest.mark.filterwarnings("ignore::gramlens.GrammarWarning")

FILES = {
    "sums.txt": "E -> E + E | E * E | id",
    "nested.txt": "S -> aSb | ε",
    "balanced.txt": "S -> aSb | SS | ε",
    "cycle.txt": "S -> SS | a | B; B -> B | b",
    "twice.txt": "S -> aS | Sa | a",
    "doubtful.txt": "S -> aS | aB | e\nT -> b",
    "list.ebnf": "list ::= 'x' (',' 'x')*",
    "query.ebnf": "query ::= 'SELECT' VAR+\nVAR ::= '?' [a-z]+\nDASH ::= '-'",
    "word.txt": "id + id\n  * + id",
    "good.txt": "id + id\n + id",
    "steps.txt": "S => aSb => ab",
}
read = Grammar.from_file

CASES = {
    "check sums.txt id+id 'id + *' x": lambda g: g.check("id+id", "id + *", ["x"]),
    "check sums.txt --file word.txt": lambda g: g.check(Path("word.txt")),
    "check calculator.y 'NUM < NUM < NUM'": lambda g: g.check("NUM < NUM < NUM"),
    "check Statements.g4 'x = 1;' 'x = if;'": lambda g: g.check("x = 1;", "x = if;"),
    "check sums.txt 'E + id' --sentential": lambda g: g.check(["E", "+", "id"], sentential=True),
    "count cycle.txt aaaa ab ''": lambda g: g.counts("aaaa", "ab", ()),
    "tree sums.txt id+id*id+id --nth 2 --limit 3": lambda g: g.tree("id+id*id+id", nth=2, limit=3),
    "tree sums.txt id+": lambda g: g.tree("id+"),
    "tree list.ebnf x,x,x": lambda g: g.tree("x,x,x"),
    "tree Statements.g4 'x = -y ^ 2;'": lambda g: g.tree("x = -y ^ 2;"),
    "tree sums.txt id+id+id --forest": lambda g: g.forest("id+id+id"),
    "tree sums.txt E+E --forest --sentential": lambda g: g.forest("E+E", sentential=True),
    "derive sums.txt id+id+id --rightmost --nth 2": lambda g: g.derive("id+id+id", rightmost=True, nth=2),
    "derive sums.txt +": lambda g: g.derive("+"),
    "derive nested.txt ab --verify steps.txt --leftmost": lambda g: g.verify(Path("steps.txt"), "ab", leftmost=True),
    "derive nested.txt aabb --verify steps.txt": lambda g: g.verify("S => aSb => ab", "aabb"),
    "derive nested.txt --verify 'S => aSb => abb'": lambda g: g.verify("S => aSb => abb"),
    "derive twice.txt --verify 'S => aS => aSa => aaa'": lambda g: g.verify("S => aS => aSa => aaa"),
    "derive cycle.txt --verify 'S => SS => SSS'": lambda g: g.verify("S => SS => SSS"),
    "table nested.txt aabb": lambda g: g.table("aabb"),
    "table nested.txt aabb --cell 2-4": lambda g: g.table("aabb", cell=(1, 4)),
    "table nested.txt ab --steps": lambda g: g.table("ab", steps=True),
    "table nested.txt ab --blank": lambda g: g.table("ab", blank=True),
    "table nested.txt aab --method ll1": lambda g: g.parsing_table("ll1", "aab"),
    "table sums.txt id+id*id --method lalr1": lambda g: g.parsing_table("LALR(1)", "id+id*id"),
    "table nested.txt --method lr0 --blank": lambda g: g.parsing_table("lr0", blank=True),
    "pump nested.txt aabb": lambda g: g.pump("aabb"),
    "pump nested.txt aab": lambda g: g.pump("aab"),
    "ambiguity sums.txt -n 9 --list 3": lambda g: g.ambiguity(max_length=9, listed=3),
    "ambiguity nested.txt": lambda g: g.ambiguity(),
    "ambiguity palindromes.txt -n 6 --no-proof": lambda g: g.ambiguity(max_length=6, proofs=False),
    "ambiguity statements.y": lambda g: g.ambiguity(),
    "ambiguity Statements.g4": lambda g: g.ambiguity(),
    "lint sums.txt": lambda g: g.lint(),
    "lint sums.txt nested.txt twice.txt -n 5": lambda g: g.lint(read("nested.txt"), read("twice.txt"), max_length=5),
    "explain sums.txt 'id+id*id+id' id --file good.txt": lambda g: g.explain("id+id*id+id", "id", Path("good.txt")),
    "fix sums.txt --prefer 'left *; right +'": lambda g: g.fix(prefer="left *; right +"),
    "fix statements.y": lambda g: g.fix(),
    "fix statements.y --rewrite": lambda g: g.fix(rewrite=True),
    "normalize nested.txt --to cnf": lambda g: g.normalize(),
    "normalize cycle.txt --to unit-free --steps": lambda g: g.normalize("unit-free", steps=True),
    "normalize nested.txt --passes del,bin --drop-empty-word": lambda g: g.normalize(
        passes=["del", "bin"], drop_empty_word=True
    ),
    "info doubtful.txt": lambda g: g.info(),
    "normalize sums.txt --to gnf --steps": lambda g: g.normalize("gnf", steps=True),
    "info nested.txt --steps": lambda g: g.info(steps=True),
    "info sums.txt": lambda g: g.info(),
    "words balanced.txt -n 6": lambda g: g.words(6),
    "words balanced.txt -n 60 --limit 4": lambda g: g.words(limit=4),
    "words balanced.txt -n 6 --counts": lambda g: g.word_counts(6),
    "words balanced.txt -n 12 --sample 5 --seed 7": lambda g: g.sample(12, 5, seed=7),
    "words Statements.g4 -n 6 --sample 2": lambda g: g.sample(6, 2),
    "compare nested.txt balanced.txt": lambda g: g.compare(read("balanced.txt")),
    "compare nested.txt nested.txt": lambda g: g.compare(read("nested.txt")),
    "compare nested.txt balanced.txt -n 3": lambda g: g.compare(read("balanced.txt"), max_length=3),
    "compare balanced.txt nested.txt --steps": lambda g: g.compare(read("nested.txt"), steps=True),
    "mark nested.txt nested.txt balanced.txt doubtful.txt word.txt gone.txt --require ll1": lambda g: g.mark(
        map(Path, ["nested.txt", "balanced.txt", "doubtful.txt", "word.txt", "gone.txt"]), require="ll1"
    ),
    "compare sums.txt twice.txt": lambda g: g.compare(read("twice.txt")),
}


@pytest.fixture(autouse=True)
def files(folder, root):
    shutil.copytree(root / "fixtures", ".", dirs_exist_ok=True)
    for name, text in FILES.items():
        Path(name).write_text(text, encoding="utf-8")


def trees_of_json(value):
    """In the order of the document."""
    if isinstance(value, list):
        return [tree for member in value for tree in trees_of_json(member)]
    if not isinstance(value, dict):
        return []
    return [value] if "children" in value else trees_of_json(list(value.values()))


def trees_of_attributes(value):
    """Reads every attribute at every depth, and so shows that each can be converted."""
    if isinstance(value, Tree):
        return [value.to_json()]
    if isinstance(value, tuple):
        return [tree for member in value for tree in trees_of_attributes(member)]
    if not type(value).__module__.startswith("gramlens.answers"):
        return []
    assert type(value).__name__ in repr(value)
    assert getattr(answers, type(value).__name__) is type(value)
    names = [name for name in dir(type(value)) if not name.startswith("_")]
    return trees_of_attributes(tuple(getattr(value, name) for name in sorted(names, reverse=True)))


@pytest.mark.parametrize("call", CASES)
def test_an_answer_is_the_commands(call, command):
    arguments = shlex.split(call)
    answer = CASES[call](read(arguments[1]))
    as_json, as_text = command(*arguments, "--json"), command(*arguments)
    assert answer.to_json() == json.loads(as_json.stdout)
    assert f"{answer}\n" == as_text.stdout.replace("--as-tokens", "as_tokens=True")
    assert as_text.returncode == (0 if answer.ok else 1)
    assert all(note in as_text.stderr for note in answer.notes)
    assert [warning.code for warning in answer.warnings] == [it["code"] for it in answer.to_json()["warnings"]]
    trees = trees_of_attributes(answer)
    # The JSON of `explain` has no trees.
    assert trees == trees_of_json(answer.to_json()) or arguments[0] == "explain"


def test_every_command_has_a_case(command):
    listing = command("--help").stdout.partition("\nOptions:")[0]
    names = {line.split()[0] for line in listing.splitlines() if line.startswith("  ")}
    assert names - {call.split()[0] for call in CASES} == {"report", "completions", "help"}


def test_a_report_is_the_commands(command):
    printed = json.loads(command("report", "sums.txt", "id+id+id", "-n", "7", "-o", "theirs.html", "--json").stdout)
    report = read("sums.txt").report("id+id+id", max_length=7)
    report.save("ours.html")
    assert {"file": "theirs.html", **report.to_json()} == printed
    assert Path("ours.html").read_bytes() == Path("theirs.html").read_bytes() == f"{report}\n".encode()


@pytest.mark.parametrize(
    ("file", "flags", "keywords"),
    [
        ("doubtful.txt", "--start T", {"start": "T"}),
        ("doubtful.txt", "--epsilon e", {"epsilon": "e"}),
        ("nested.txt", "--notation words", {"notation": "words"}),
        ("czech.txt", "--encoding windows-1250", {"encoding": "windows-1250"}),
        ("calculator.y", "--ignore-precedence", {"ignore_precedence": True}),
        ("query.ebnf", "--token VAR", {"token": "VAR"}),
        ("Statements.g4", "--as-tokens", {"as_tokens": True}),
    ],
)
def test_a_reading_option_is_the_commands(file, flags, keywords, command):
    Path("czech.txt").write_bytes("S -> řS | ž".encode("windows-1250"))
    samples = read(file, **keywords).sample(4, 3).to_json(), read(file, **keywords).info().to_json()
    calls = ["words", "-n4", "--sample=3"], ["info"]
    assert list(samples) == [json.loads(command(*call, file, *flags.split(), "--json").stdout) for call in calls]
    assert samples != (read(file).sample(4, 3).to_json(), read(file).info().to_json())


@pytest.mark.parametrize(
    ("call", "ending"),
    [
        *[("ambiguity sums.txt -n 9 --list 3", ending) for ending in ["svg", "png", "dot", "tex"]],
        ("tree sums.txt id+id+id --forest", "svg"),
        ("table nested.txt aabb", "SVG"),
        ("table sums.txt id+id*id --method lalr1", "tex"),
        ("normalize sums.txt --to gnf --steps", "tex"),
        ("info sums.txt", "dot"),
        ("lint sums.txt", "sarif"),
        ("mark nested.txt nested.txt balanced.txt doubtful.txt word.txt gone.txt --require ll1", "csv"),
        ("normalize nested.txt --to cnf", "txt"),
        ("normalize nested.txt --to cnf", "json"),
    ],
)
def test_a_saved_file_is_the_commands(call, ending, command):
    arguments = shlex.split(call)
    command(*arguments, "-o", f"theirs.{ending}")
    CASES[call](read(arguments[1])).save(f"ours.{ending}")
    assert Path(f"ours.{ending}").read_bytes() == Path(f"theirs.{ending}").read_bytes()


@pytest.mark.parametrize("ending", ["svg", "png", "dot", "tex"])
def test_a_saved_tree_is_the_commands(ending, command):
    command("tree", "list.ebnf", "x,x", "-o", f"theirs.{ending}")
    next(read("list.ebnf").trees("x,x")).save(Path(f"ours.{ending}"))
    assert Path(f"ours.{ending}").read_bytes() == Path(f"theirs.{ending}").read_bytes()


def test_a_baseline_is_the_commands(command):
    grammar = read("sums.txt")
    with pytest.raises(FileNotFoundError):
        grammar.lint(baseline="ours.txt")
    assert grammar.lint(baseline="ours.txt", accept=True).ok
    command("lint", "sums.txt", "--baseline", "theirs.txt", "--accept")
    assert Path("ours.txt").read_bytes() == Path("theirs.txt").read_bytes()

    Path("sums.txt").write_text("E -> E + E | E - E | id")
    answer = read("sums.txt").lint(baseline=Path("ours.txt"))
    assert answer.to_json() == json.loads(command("lint", "sums.txt", "--baseline", "ours.txt", "--json").stdout)
    assert {cause.accepted for cause in answer.causes} == {True, False}
    assert answer.stale
    assert not answer.ok
