"""The token of `owlrev serve` as a password, in clients that send one only when challenged. It needs `wget`."""

import json
import os
import subprocess
import urllib.error
import urllib.request

import pytest

TOKEN = "a-token-for-this-test"


@pytest.fixture(scope="module")
def url():
    command = [os.environ["OWLREV"], "serve", "--bind", "127.0.0.1:0", "--json"]
    with subprocess.Popen(command, env={"OWLREV_TOKEN": TOKEN}, stdout=subprocess.PIPE) as server:
        try:
            yield json.loads(server.stdout.readline())["url"]
        finally:
            server.kill()


def test_urllib(url):
    def ask(password):
        passwords = urllib.request.HTTPPasswordMgrWithDefaultRealm()
        passwords.add_password(None, url, "anyone", password)
        handlers = [urllib.request.ProxyHandler({}), urllib.request.HTTPBasicAuthHandler(passwords)]
        return json.load(urllib.request.build_opener(*handlers).open(url + "query", b"query=ASK{}"))

    assert ask(TOKEN)["boolean"]
    with pytest.raises(urllib.error.HTTPError, match="401"):
        ask("wrong")


def test_wget(url):
    def status(password):
        command = ["wget", "-qO-", "--no-proxy", "--user", "anyone", "--password", password, url + "status"]
        return subprocess.run(command, capture_output=True, timeout=60)

    assert json.loads(status(TOKEN).stdout)["triples"] == 0
    assert status("wrong").returncode == 6
