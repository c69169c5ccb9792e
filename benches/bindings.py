"""The same one-fact updates from Python and from Rust, by the two programs in python/benches."""

import statistics
import subprocess
import sys
from pathlib import Path

from served import DELETE_ENTAILED, RESTORE, SPARED
from timing import Command

PROJECT = Path(__file__).resolve().parent.parent
UPDATES = 10_000


def measure(data: Path, runs: int) -> list[float]:
    """Give the median seconds of the updates, from Python and from Rust. Every other one restores the fact."""
    environment = PROJECT / "target/python-bench"
    python = environment / "bin/python"
    subprocess.run([sys.executable, "-m", "venv", environment], check=True)
    subprocess.run([python, "-m", "pip", "install", "--quiet", "--force-reinstall", PROJECT / "python"], check=True)
    rust: Command = ["cargo", "bench", "--quiet", "--locked", "--package", "owlrev-python", "--bench", "updates", "--"]
    arguments: Command = [data.resolve(), str(UPDATES), SPARED, DELETE_ENTAILED, RESTORE]
    commands: list[Command] = [[python, PROJECT / "python/benches/updates.py", *arguments], [*rust, *arguments]]
    rounds = [[float(subprocess.check_output(command, cwd=PROJECT)) for command in commands] for _ in range(runs)]
    return [statistics.median(seconds) for seconds in zip(*rounds, strict=True)]
