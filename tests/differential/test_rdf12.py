"""Converts and edits random RDF 1.2 documents, and has pyoxigraph read both what goes in and what comes out."""

import os
import pathlib
import random
import re
import subprocess

import pyoxigraph
import pytest

OWLREV = os.environ.get("OWLREV", str(pathlib.Path(__file__).parents[2] / "target" / "debug" / "owlrev"))
SEEDS = range(int(os.environ.get("OWLREV_SEEDS", "40")))
PREFIX = "PREFIX : <http://example.org/>\n"
UPDATES = [
    "DELETE WHERE { :a :p ?o }",
    "DELETE WHERE { ?s :q :b }",
    "DELETE { ?s :p :a } INSERT { ?s :p :z } WHERE { ?s :p :a }",
    "INSERT { ?s :n 1 } WHERE { ?s :p :c }",
    "DELETE WHERE { GRAPH ?g { :b ?p ?o } }",
]
NAMES = [":a", ":b", ":c"]
NODES = NAMES * 2 + ["_:x", "[]"]
VALUES = [*NODES, '"x>#"', "1", '"y"@en--ltr']
REIFIERS = [" ~", " ~ :r", " ~_:s"]


class Writer(random.Random):
    def verb(self):
        return self.choice([":p", ":q"])

    def term(self, depth):
        value = self.term(depth - 1) if depth and self.random() < 0.3 else self.choice(VALUES)
        return f"<<( {self.choice(NODES)} {self.verb()} {value} )>>"

    def reified(self, depth):
        subject = self.reified(depth - 1) if depth and self.random() < 0.2 else self.choice(NODES)
        value = self.choice([self.term(0), self.reified(0)]) if depth and self.random() < 0.3 else self.choice(VALUES)
        return f"<< {subject} {self.verb()} {value}{self.choice(REIFIERS + [''] * 3)} >>"

    def value(self, depth):
        if depth and self.random() < 0.2:
            return self.choice([f"[ {self.properties(depth - 1)} ]", f"( :a {self.term(0)} {self.reified(0)} )"])
        return self.choice([*VALUES, self.term(1), self.term(1), self.reified(1), self.reified(1)])

    def annotated(self, depth):
        text = self.value(depth)
        # After the first, each has a reifier: pyoxigraph lets a bare block share the one of the block before.
        reifiers = REIFIERS + [""] * 3
        while depth and self.random() < 0.35:
            text += self.choice(reifiers) + self.choice(["", " # note\n"])
            if self.random() < 0.8:
                text += f" {{| {self.properties(depth - 1)} |}}"
            reifiers = REIFIERS
        return text

    def properties(self, depth):
        def objects():
            return ", ".join(self.annotated(depth) for _ in range(self.choice([1, 1, 2])))

        return " ;\n  ".join(f"{self.verb()} {objects()}" for _ in range(self.choice([1, 1, 2])))

    def statement(self):
        return f"{self.choice([*NODES, self.reified(1), self.reified(1)])} {self.properties(2)} .\n"


def read(path):
    dataset = pyoxigraph.Dataset(pyoxigraph.parse(path=path))
    dataset.canonicalize(pyoxigraph.CanonicalizationAlgorithm.UNSTABLE)
    return sorted(map(str, dataset))


def run(path, request, *flags):
    command = [OWLREV, "update", path, "--semantics", "plain", "-e", PREFIX + request, *flags]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def update(path, request, *flags):
    done = run(path, request, *flags)
    assert done.returncode == 0 and "layout is not kept" not in done.stderr, done.stderr


@pytest.mark.parametrize("seed", SEEDS)
def test_pyoxigraph_reads_what_was_meant(seed, tmp_path):
    writer = Writer(seed)
    trig, lines, again, wanted = (tmp_path / name for name in ("kb.trig", "kb.nq", "again.trig", "wanted.nq"))
    trig.write_text(f"{PREFIX}{writer.statement()}{writer.statement()}:g {{ {writer.statement()}}}\n")
    update(trig, "INSERT DATA {}", "-o", lines)
    update(lines, "INSERT DATA {}", "-o", again)
    assert read(trig) == read(lines) == read(again)

    request = writer.choice(UPDATES)
    update(trig, request, "-o", wanted)
    for path in (trig, lines):
        update(path, request, "--in-place")
        assert read(path) == read(wanted)
        assert "ropositionForm" not in path.read_text()


@pytest.mark.parametrize("seed", SEEDS)
def test_a_damaged_text_is_refused_with_its_place_or_read_as_pyoxigraph_reads_it(seed, tmp_path):
    writer = Writer(seed)
    words = writer.statement().split(" ")
    place = writer.randrange(len(words))
    words[place : place + writer.randrange(2)] = [writer.choice(["<<", ">>", "<<(", ")>>", "{|", "|}", "~", ";", ""])]
    damaged, lines = tmp_path / "kb.ttl", tmp_path / "kb.nt"
    damaged.write_text(PREFIX + " ".join(words))
    done = run(damaged, "INSERT DATA {}", "-o", lines)
    assert done.returncode == 0 or (done.returncode == 2 and "kb.ttl:" in done.stderr), done.stderr
    if done.returncode == 0 and not re.search(r"\|}\s*(# note\s*)?{\|", damaged.read_text()):
        assert read(lines) == read(damaged)
