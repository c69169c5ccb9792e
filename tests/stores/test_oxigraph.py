"""An update of a real Oxigraph server equals the same update of a file, on LUBM(1).

It needs the command in $OWLREV, lubm-1.ttl and its updates in $WORKLOADS, and `oxigraph` beside the interpreter.
"""

import json
import os
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager
from pathlib import Path

import pyoxigraph
import pytest

OWLREV = os.environ["OWLREV"]
WORKLOADS = Path(os.environ["WORKLOADS"])
OXIGRAPH = Path(sys.executable).with_name("oxigraph")
HTTP = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def owlrev(*arguments):
    done = subprocess.run([OWLREV, *arguments, "--json"], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout[-500:] + done.stderr
    return json.loads(done.stdout)


@contextmanager
def server(data, folder):
    subprocess.run([OXIGRAPH, "load", "--location", folder, "--file", data], check=True, capture_output=True)
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    with subprocess.Popen([OXIGRAPH, "serve", "--location", folder, "--bind", f"127.0.0.1:{port}"]) as process:
        try:
            while process.poll() is None:
                with socket.socket() as client:
                    if client.connect_ex(("127.0.0.1", port)) == 0:
                        break
                time.sleep(0.05)
            yield f"http://127.0.0.1:{port}"
        finally:
            process.kill()


def canonical(text):
    dataset = pyoxigraph.Dataset(pyoxigraph.parse(text, pyoxigraph.RdfFormat.TURTLE))
    dataset.canonicalize(pyoxigraph.CanonicalizationAlgorithm.UNSTABLE)
    return set(dataset)


def stored(url):
    return canonical(
        HTTP.open(urllib.request.Request(f"{url}/store?default", headers={"Accept": "text/turtle"})).read()
    )


@pytest.mark.parametrize(
    ("semantics", "update", "flags"),
    [
        ("mat2", "graduates", []),
        ("mat2", "promote", []),
        ("query-driven", "one-fact", ["--choose", "1=2"]),
        ("query-driven", "all-chairs", ["--ties", "meet"]),
        ("query-driven", "promote", []),
    ],
)
def test_remote_equals_local(semantics, update, flags, tmp_path):
    data = WORKLOADS / "lubm-1.ttl"
    if semantics == "mat2":
        owlrev("materialize", data, "-o", tmp_path / "materialised.ttl")
        data = tmp_path / "materialised.ttl"
    request = ["-u", WORKLOADS / f"{update}.ru", "--semantics", semantics, *flags]
    local = owlrev("update", data, *request, "-o", tmp_path / "local.ttl")
    assert local["remove"] or local["add"]
    with server(data, tmp_path / "store") as url:
        endpoints = ["--endpoint", f"{url}/query", "--update-endpoint", f"{url}/update"]
        remote = owlrev("update", *endpoints, *request, "--apply")
        assert remote["written"]
        assert stored(url) == canonical((tmp_path / "local.ttl").read_bytes())
    if update == "one-fact":
        assert remote["remote"]["fetched"] < 2000
