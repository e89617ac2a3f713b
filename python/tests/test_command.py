"""The command that the wheel installs, and `python -m gramlens`, are the native command."""

import signal
import subprocess
import sys

import pytest

import gramlens

CALLS = [
    ["check", "S -> aSb | ε", "ab"],
    ["ambiguity", "E -> E+E | a", "--json"],
    ["check", "S -> aB", "a", "--strict"],
    ["check", "-", "ab", "abb"],
    ["check", "--nonsense", "--json"],
    ["check", b"S -> \xff", "a"],
    ["table", "S -> SS | a", "a" * 5000],
    ["--version"],
    ["lint", "--help"],
    [],
]


@pytest.fixture(params=["script", "module"])
def ours(request, installed):
    return [installed] if request.param == "script" else [sys.executable, "-m", "gramlens"]


def outcome(call):
    done = subprocess.run(call, input=b"S -> aSb | ab", capture_output=True)
    return done.returncode, done.stdout, done.stderr


@pytest.mark.parametrize("arguments", CALLS, ids=lambda call: str(call)[:40])
def test_output_and_exit_code(arguments, ours, native):
    if list(ours) == [native]:
        pytest.skip("GRAMLENS_COMMAND names no other command to compare with")
    assert outcome([*ours, *arguments]) == outcome([native, *arguments])


def test_the_version_is_the_commands(command):
    assert command("--version").stdout.split() == ["gramlens", gramlens.__version__]


def streaming(program):
    call = [*program, "words", "S -> aS | bS | ε", "-n", "100"]
    process = subprocess.Popen(call, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    # More than a pipe holds, so the command is well under way.
    assert len(process.stdout.read(1 << 20)) == 1 << 20
    return process


@pytest.mark.skipif(sys.platform == "win32", reason="it has no SIGINT to send")
def test_ctrl_c_is_a_limit(ours):
    with streaming(ours) as process:
        process.send_signal(signal.SIGINT)
        _, errors = process.communicate()
    assert (process.returncode, errors) == (3, b"stopped: interrupted\n")


def test_a_closed_pipe_ends_it_quietly(ours):
    with streaming(ours) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)
