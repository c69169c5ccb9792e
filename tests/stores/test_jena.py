"""Updates of Jena, with and without its RDFS reasoner. It needs the command in $OWLREV, and Debian's Jena."""

import os
import subprocess
import urllib.request
import zipfile
from pathlib import Path

import pytest

HERE = Path(__file__).parent
HTTP = urllib.request.build_opener(urllib.request.ProxyHandler({}))
PREFIXES = "PREFIX : <urn:x:> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>\n"
STAFF = ":Manager rdfs:subClassOf :Employee . :ann a :Manager ."
DEMOTE = "DELETE { ?x a :Manager } INSERT { ?x a :Employee } WHERE { ?x a :Manager }"
JARS = """jena-arq jena-base jena-core jena-iri slf4j-api slf4j-nop commons-lang3 commons-io commons-codec commons-csv
commons-compress guava dexx.collection httpclient httpcore thrift protobuf jsonld-java jackson-core jackson-databind
jackson-annotations titanium-json-ld jakarta.json-api"""


@pytest.fixture(scope="module")
def jena(tmp_path_factory):
    # Debian's jar has moved some classes without their messages, and cannot start unless it finds those.
    mended = tmp_path_factory.mktemp("jena")
    with zipfile.ZipFile("/usr/share/java/jena-core.jar") as jar:
        jar.extractall(mended, [name for name in jar.namelist() if name.endswith(".properties")])
    jars = ":".join([*(f"/usr/share/java/{name}.jar" for name in JARS.split()), f"{mended}/org/apache/jena/ext"])
    command = ["java", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-cp", jars, HERE / "JenaEndpoint.java"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield f"http://127.0.0.1:{int(process.stdout.readline())}"
        finally:
            process.kill()


def fill(url, trig):
    HTTP.open(urllib.request.Request(url, (PREFIXES + trig).encode(), method="PUT"))
    return url


def stored(url):
    return set(HTTP.open(url).read().decode().splitlines())


def holds_exactly(url, trig):
    return stored(url) == stored(fill(url.rsplit("/", 1)[0] + "/expected", trig))


def apply(url, *arguments, code=0):
    command = [os.environ["OWLREV"], "update", "--endpoint", url, "--apply", *arguments]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert done.returncode == code, done.stdout[-500:] + done.stderr
    return done.stdout + done.stderr


def test_the_remote_tests(jena):
    command = ["cargo", "test", "--quiet", "--test", "remote"]
    subprocess.run(command, cwd=HERE, env={**os.environ, "OWLREV_JENA": jena}, check=True)


@pytest.mark.parametrize("semantics", ["query-driven", "mat2", "red1"])
@pytest.mark.parametrize("data", [STAFF, ":runs rdfs:domain :Manager . :ann :runs :shop .", ":ann a :Manager ."])
def test_the_reasoner_is_noticed_and_nothing_is_lost(data, semantics, jena):
    url = fill(jena + "/rdfs", data)
    assert "cannot be told not to" in apply(url, "-e", PREFIXES + DEMOTE, "--semantics", semantics, code=2)
    assert holds_exactly(url, data)


def test_plain_goes_to_the_reasoner_as_it_is(jena):
    url = fill(jena + "/rdfs", STAFF)
    apply(url, "-e", PREFIXES + DEMOTE, "--semantics", "plain")
    assert holds_exactly(url, STAFF.replace("a :Manager", "a :Employee"))


@pytest.mark.parametrize("implied", ["", ":ann a :Employee ."])
def test_without_the_reasoner_a_store_is_updated(implied, jena):
    url = fill(jena + "/plain", STAFF + implied)
    apply(url, "-e", PREFIXES + DEMOTE)
    assert holds_exactly(url, STAFF.replace("a :Manager", "a :Employee"))


@pytest.mark.parametrize("tag", ["en-GB", "en-gb", "EN-GB"])
def test_a_tag_is_sent_and_restored_as_the_store_has_it(tag, jena, tmp_path):
    kept = ':cy :name "Ann"@En-Gb .'
    data = f':g {{ :ann :name "Ann"@en-GB . :bob :name "Ann"@en-gb, "Ann"@en-GB . {kept} }}'
    url = fill(jena + "/plain", data)
    request = f'DELETE DATA {{ :ann :name "Ann"@{tag} . :bob :name "Ann"@{tag} }}'
    apply(url, "-e", PREFIXES + request, "--graph", "urn:x:g", "--undo", tmp_path / "undo.ru")
    assert holds_exactly(url, f":g {{ {kept} }}")
    apply(url, "-u", tmp_path / "undo.ru", "--semantics", "plain")
    assert holds_exactly(url, data)


@pytest.mark.parametrize("semantics", ["query-driven", "red1"])
def test_a_tag_is_deleted_and_inserted_as_typed(semantics, jena):
    url = fill(jena + "/plain", ':ann :name "Ann"@en-GB .')
    request = 'DELETE DATA { :ann :name "Ann"@en-GB } ; INSERT DATA { :ann :name "Anne"@fr-CA }'
    apply(url, "-e", PREFIXES + request, "--semantics", semantics)
    assert holds_exactly(url, ':ann :name "Anne"@fr-CA .')


def test_a_plan_beyond_the_form_limit(jena):
    url = fill(jena + "/plain", STAFF + "".join(f":p{n} a :Manager ." for n in range(3000)))
    apply(url, "-e", PREFIXES + "DELETE WHERE { ?x a :Employee }")
    assert holds_exactly(url, ":Manager rdfs:subClassOf :Employee .")
