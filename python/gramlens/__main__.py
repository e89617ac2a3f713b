"""The `gramlens` command, and `python -m gramlens`."""

import os
import signal
import sys
from typing import NoReturn

from . import _native


def main() -> NoReturn:
    # Until the command sets its own handler, Ctrl-C ends it as it does any program.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    # The command's watchdog is still running, and could end a slow shutdown with a second message and another code.
    os._exit(_native.command(["gramlens", *sys.argv[1:]]))


if __name__ == "__main__":
    main()
