import os
import subprocess
import sys
import sysconfig
import textwrap
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
# Only so that a test which hangs fails.
PATIENCE = 600


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """Each test runs in an empty folder of its own."""
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def installed():
    """The command that the wheel installs."""
    return str(Path(sysconfig.get_path("scripts"), "gramlens"))


@pytest.fixture(scope="session")
def native(installed):
    """The command that cargo builds, if GRAMLENS_COMMAND names it."""
    return os.environ.get("GRAMLENS_COMMAND", installed)


@pytest.fixture(scope="session")
def command(native):
    def run(*arguments):
        return subprocess.run([native, *arguments], capture_output=True, encoding="utf-8", timeout=PATIENCE)

    return run


@pytest.fixture(scope="session")
def in_new_interpreter():
    """Runs a script, which must succeed and write no error, and gives its output."""

    def run(script):
        Path("script.py").write_text(textwrap.dedent(script), encoding="utf-8")
        done = subprocess.run([sys.executable, "script.py"], capture_output=True, encoding="utf-8", timeout=PATIENCE)
        assert (done.returncode, done.stderr) == (0, "")
        return done.stdout

    return run
