"""The `owlrev` command."""

import signal
import sys

from ._native import run_command_line


def main() -> int:
    # Python's handler only notes a signal for later, and the command has its own.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return run_command_line(["owlrev", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
