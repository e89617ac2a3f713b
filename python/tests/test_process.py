"""Threads, Ctrl-C, forks and panics."""

import math
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from gramlens import Grammar, InternalError, _native

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="it forks, and counts threads in /proc")

ENDLESS = [
    "'a' * 100_000 in grammar",
    "grammar.count('a' * 100_000)",
    "next(grammar.trees('a' * 100_000))",
    "next(grammar.sample(100_000))",
    "str(grammar.words())",
    "Grammar('S -> aSa | bSb | ε').ambiguity(proofs=False, timeout=math.inf)",
]


@on_linux
@pytest.mark.parametrize("work", ENDLESS)
def test_long_work_lets_other_threads_run_and_stops_at_ctrl_c(work, in_new_interpreter):
    """A second thread sends the signal once the work is under way, which it can see only if it gets the GIL."""
    script = f"""
        import math, os, signal, threading, time
        from gramlens import Grammar, _native

        def press_ctrl_c():
            began = time.process_time()
            while time.process_time() < began + 0.3:
                time.sleep(0.01)
            os.kill(os.getpid(), signal.SIGINT)

        signal.signal(signal.SIGINT, signal.default_int_handler)
        grammar = Grammar("S -> SS | aSb | a | b")
        threading.Thread(target=press_ctrl_c).start()
        try:
            {work}
        except KeyboardInterrupt:
            print("interrupted")
        print("aaa" in grammar, grammar.count("aaaa"))

        # The work has not merely been left: its threads end.
        _native.end_idle_threads()
        while len(os.listdir("/proc/self/task")) > 1:
            time.sleep(0.01)
    """
    assert in_new_interpreter(script) == "interrupted\nTrue 5\n"


def test_threads_share_a_grammar():
    grammar, lengths = Grammar("S -> SS | a"), range(1, 80)
    with ThreadPoolExecutor(12) as threads:
        counts = threads.map(lambda length: grammar.count("a" * length), lengths)
    assert list(counts) == [math.comb(2 * n - 2, n - 1) // n for n in lengths]


@on_linux
@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_multiprocessing_works_after_the_parent_has_used_threads(method, in_new_interpreter):
    script = f"""
        import multiprocessing
        from gramlens import Grammar

        def ask(grammar):
            words = ["a" * 150] * 3
            return grammar.ambiguity().verdict, grammar.count(words[0]), grammar.check(*words).ok, words[0] in grammar

        if __name__ == "__main__":
            grammar = Grammar("S -> SS | a")
            own = ask(grammar)
            with multiprocessing.get_context("{method}").Pool(2) as pool:
                print(pool.map(ask, [grammar] * 4) == [own] * 4, ask(grammar) == own)
    """
    assert in_new_interpreter(script) == "True True\n"


@on_linux
def test_a_fork_in_the_midst_of_another_threads_work(in_new_interpreter):
    script = """
        import os, threading, warnings
        from gramlens import Grammar

        warnings.simplefilter("ignore", DeprecationWarning)
        grammar, done = Grammar("S -> SS | a"), threading.Event()

        def keep_asking():
            while not done.is_set():
                grammar.ambiguity(max_length=3)

        threading.Thread(target=keep_asking).start()
        for _ in range(20):
            if (child := os.fork()) == 0:
                os._exit(len(grammar.ambiguity(max_length=3).witness.word))
            print(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), end="")
        done.set()
    """
    assert in_new_interpreter(script) == "3" * 20


def test_a_panic_is_an_exception_of_ours():
    """The private module trusts its caller, so misusing it gives a true panic: on its threads, and on the caller's."""
    grammar = Grammar("S -> a")
    with pytest.raises(InternalError, match=r"index out of bounds.*please report"):
        _native.ask("pump", [grammar._handle], [], None, "{}", (None, None))
    with pytest.raises(InternalError, match="the index is that of a node"):
        next(grammar.trees("a"))._preorder.native.text(99)
    assert grammar.tree("a").ok
