"""Whole-process time and peak memory."""

import os
import statistics
import subprocess
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[str | Path]


@dataclass(frozen=True)
class Cost:
    seconds: float
    mebibytes: float


def run_once(command: Command) -> Cost:
    """Run a command that must succeed."""
    with tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode != 0:
            errors.seek(0)
            message = f"{' '.join(map(str, command))} exited with {process.returncode}: {errors.read().decode()}"
            raise RuntimeError(message)
    return Cost(seconds, usage.ru_maxrss / 1024)


def medians(commands: Sequence[Command], runs: int) -> list[Cost]:
    """Give the median cost of each command. They take turns, so that other load falls on all alike."""
    rounds = [[run_once(command) for command in commands] for _ in range(runs)]
    return [
        Cost(statistics.median(cost.seconds for cost in costs), statistics.median(cost.mebibytes for cost in costs))
        for costs in zip(*rounds, strict=True)
    ]
