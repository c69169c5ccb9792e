"""TLS and proxies, against servers on loopback. It needs the command in $OWLREV, and `openssl`."""

import json
import os
import select
import socket
import socketserver
import ssl
import subprocess
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler
from urllib.parse import parse_qs

import pytest

UPDATE = "INSERT DATA { <urn:a> <urn:b> <urn:c> }"


@pytest.fixture(scope="module")
def keys(tmp_path_factory):
    """Two authorities, of which `ours` signed the certificate of `store`."""
    folder = tmp_path_factory.mktemp("keys")
    signed = "-CA ours.pem -CAkey ours.key -addext basicConstraints=CA:FALSE"
    names = "-addext subjectAltName=DNS:store.test,IP:127.0.0.1"
    for name, more in [("ours", ""), ("other", ""), ("store", f"{signed} {names}")]:
        new = f"-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN={name} -keyout {name}.key -out {name}.pem"
        subprocess.run(f"openssl req -x509 {new} {more}".split(), cwd=folder, check=True, capture_output=True)
    return folder


class Quiet(BaseHTTPRequestHandler):
    def log_message(self, *_):
        pass


class Endpoint(Quiet):
    def do_POST(self):
        self.server.seen += parse_qs(self.rfile.read(int(self.headers["Content-Length"])).decode())["update"]
        self.send_response(204)
        self.end_headers()


class Tunnel(Quiet):
    """Leads to the one store of the test, whatever it is asked for."""

    def do_CONNECT(self):
        self.server.seen.append(self.path)
        if self.server.store is None:
            self.send_error(403)
            return
        with socket.create_connection(self.server.store.server_address) as store:
            self.send_response(200)
            self.end_headers()
            other = {store: self.connection, self.connection: store}
            while data := (ready := select.select(list(other), [], [])[0][0]).recv(65536):
                other[ready].sendall(data)


@contextmanager
def serving(handler, tls=None, store=None):
    with socketserver.TCPServer(("127.0.0.1", 0), handler) as server:
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True)
        server.seen, server.store, server.place = [], store, f"127.0.0.1:{server.server_address[1]}"
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


def context(keys):
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(keys / "store.pem", keys / "store.key")
    return tls


def send(url, **variables):
    """The exit code and the message, with no other variables in the environment."""
    command = [os.environ["OWLREV"], "update", "--endpoint", url, "--semantics", "plain", "--apply", "--json"]
    done = subprocess.run([*command, "-e", UPDATE], env=variables, capture_output=True, text=True, timeout=60)
    return done.returncode, json.loads(done.stdout).get("message", "")


def test_a_named_authority_is_trusted(keys, tmp_path):
    (tmp_path / "ours.pem").write_bytes((keys / "ours.pem").read_bytes())
    subprocess.run(["openssl", "rehash", tmp_path], check=True)
    with serving(Endpoint, context(keys)) as store:
        assert send(f"https://{store.place}/", SSL_CERT_FILE=keys / "ours.pem") == (0, "")
        assert send(f"https://{store.place}/", SSL_CERT_DIR=tmp_path) == (0, "")
        assert store.seen == [UPDATE + "\n"] * 2


def test_a_failed_handshake_sends_nothing(keys):
    with serving(Endpoint, context(keys)) as store:
        for variables in [{}, {"SSL_CERT_FILE": keys / "other.pem"}]:
            code, message = send(f"https://{store.place}/", **variables)
            assert code == 2 and "was not sent" in message and "SSL_CERT_FILE" in message
        code, message = send(f"https://localhost:{store.server_address[1]}/", SSL_CERT_FILE=keys / "ours.pem")
        assert code == 2 and "was not sent" in message and "localhost" in message
        code, message = send(f"https://{store.place}/", SSL_CERT_FILE=keys / "missing.pem")
        assert code == 2 and "SSL_CERT_FILE leads to no certificate" in message
        assert not store.seen


def test_a_server_without_tls_is_sent_nothing():
    class Plain(socketserver.BaseRequestHandler):
        def handle(self):
            self.request.sendall(b"HTTP/1.1 400 Bad Request\r\n\r\n")

    with serving(Plain) as store:
        code, message = send(f"https://{store.place}/")
        assert code == 2 and "was not sent" in message


@pytest.mark.parametrize(("scheme", "port"), [("http", 80), ("https", 443)])
def test_each_scheme_goes_through_its_own_proxy(scheme, port, keys):
    tls = context(keys) if scheme == "https" else None
    with serving(Endpoint, tls) as store, serving(Tunnel, store=store) as right, serving(Tunnel) as wrong:
        variables = dict.fromkeys(["http_proxy", "https_proxy", "ALL_PROXY"], wrong.place)
        variables[f"{scheme}_proxy"] = f"http://{right.place}"
        assert send(f"{scheme}://store.test/", SSL_CERT_FILE=keys / "ours.pem", **variables) == (0, "")
        assert send(f"{scheme}://{store.place}/", SSL_CERT_FILE=keys / "ours.pem", **variables) == (0, "")
        assert (right.seen, wrong.seen, len(store.seen)) == ([f"store.test:{port}"], [], 2)


def test_a_proxy_that_refuses_is_named_and_its_password_is_not():
    with serving(Tunnel) as proxy:
        code, message = send("http://store.test/", http_proxy=f"http://ann:s3cret@{proxy.place}")
        assert code == 2 and "was not sent" in message and "http_proxy" in message and "s3cret" not in message
        code, message = send("http://store.test/", http_proxy=f"gopher://ann:s3cret@{proxy.place}")
        assert code == 2 and "http_proxy is not the URL of a proxy" in message and "s3cret" not in message
