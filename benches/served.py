"""The time of a one-fact update on a running server, and of a plain update on an Oxigraph server."""

import json
import os
import socket
import statistics
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, closing, contextmanager
from http import HTTPStatus
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlsplit

WARM_UP = 20
ROUNDS = 2000
LONG_TURN = 200
PROLOGUE = "PREFIX ub: <http://www.lehigh.edu/~zhp2/2004/0401/univ-bench.owl#>\n"
PROFESSOR = "<http://www.Department0.University0.edu/FullProfessor7>"
HEAD_OF = f"{PROFESSOR} ub:headOf <http://www.Department0.University0.edu>"
RESTORE = f"{PROLOGUE}INSERT DATA {{ {HEAD_OF} }}"
# This settles the tie so that both servers remove the same triple.
SPARED = "?department a ub:Department"
DELETE_ENTAILED = f"{PROLOGUE}DELETE DATA {{ {PROFESSOR} a ub:Chair }}"
DELETE_STORED = f"{PROLOGUE}DELETE DATA {{ {HEAD_OF} }}"


def measure(owlrev: Path, oxigraph: Path, workloads: Path, size: int, turn: int = 1) -> tuple[float, float]:
    """Give the median seconds of an update on a store of lubm-`size`, for owlrev and for Oxigraph.

    The two take turns of `turn` rounds, so that other load on the machine falls on both alike.
    """
    data = workloads / f"lubm-{size}.ttl"
    with (
        tempfile.TemporaryDirectory(dir=workloads) as folder,
        _owlrev(owlrev, [str(data), "--store", f"{folder}/owlrev"]) as ours,
        _oxigraph(oxigraph, data, f"{folder}/oxigraph") as theirs,
    ):
        # Loading leaves much to be written, which a server that waits for the disk would have to wait for too.
        os.sync()
        our_times: list[float] = []
        their_times: list[float] = []
        while len(our_times) < WARM_UP + ROUNDS:
            our_times += [_owlrev_round(ours) for _ in range(turn)]
            their_times += [_oxigraph_round(theirs) for _ in range(turn)]
    return statistics.median(our_times[-ROUNDS:]), statistics.median(their_times[-ROUNDS:])


def measure_in_memory(owlrev: Path, workloads: Path, sizes: list[int], *schemas: Path) -> list[float]:
    """Give the median seconds of the same update on servers that have no store, one for each size of LUBM."""
    with ExitStack() as stack:
        inputs = [[workloads / f"lubm-{size}.ttl", *schemas] for size in sizes]
        servers = [stack.enter_context(_owlrev(owlrev, [str(file) for file in files])) for files in inputs]
        rounds = [[_owlrev_round(server) for server in servers] for _ in range(WARM_UP + ROUNDS)][WARM_UP:]
    return [statistics.median(seconds) for seconds in zip(*rounds, strict=True)]


def _owlrev_round(server: HTTPConnection) -> float:
    seconds, body = _update(server, DELETE_ENTAILED)
    report = json.loads(body)
    if not report["written"] or ["headOf" in fact for fact in report["remove"]] != [True]:
        message = f"the update should remove the one headOf fact: {report}"
        raise RuntimeError(message)
    _update(server, RESTORE)
    return seconds


def _oxigraph_round(server: HTTPConnection) -> float:
    seconds, _ = _update(server, DELETE_STORED)
    _update(server, RESTORE)
    return seconds


def _update(server: HTTPConnection, text: str) -> tuple[float, bytes]:
    start = time.perf_counter()
    server.request("POST", "/update", text.encode(), {"Content-Type": "application/sparql-update"})
    response = server.getresponse()
    body = response.read()
    seconds = time.perf_counter() - start
    if response.status not in {HTTPStatus.OK, HTTPStatus.NO_CONTENT}:
        message = f"the update got {response.status}: {body.decode()}"
        raise RuntimeError(message)
    return seconds, body


@contextmanager
def _running(command: list[str]) -> Iterator[subprocess.Popen[bytes]]:
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        try:
            yield process
        finally:
            process.kill()


def _owlrev(binary: Path, arguments: list[str]) -> AbstractContextManager[HTTPConnection]:
    return serving(binary, [*arguments, "--protect", SPARED])


@contextmanager
def serving(binary: Path, arguments: list[str]) -> Iterator[HTTPConnection]:
    command = [str(binary), "serve", *arguments, "--bind", "127.0.0.1:0", "--timeout", "600"]
    with _running([*command, "--json", "--quiet"]) as process:
        started = json.loads(process.stdout.readline() if process.stdout else "")
        with closing(HTTPConnection(urlsplit(started["url"]).netloc)) as connection:
            yield connection


@contextmanager
def _oxigraph(binary: Path, data: Path, folder: str) -> Iterator[HTTPConnection]:
    subprocess.run([binary, "load", "--location", folder, "--file", data], check=True, capture_output=True)
    with socket.create_server(("127.0.0.1", 0)) as probe:
        address = f"127.0.0.1:{probe.getsockname()[1]}"
    command = [str(binary), "serve", "--location", folder, "--bind", address]
    with _running(command) as process, closing(HTTPConnection(address)) as connection:
        for _ in range(600):
            try:
                connection.connect()
            except ConnectionRefusedError:
                if process.poll() is not None:
                    raise
                time.sleep(0.1)
            else:
                break
        yield connection
