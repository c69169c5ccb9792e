"""Compares the edges that owlrev entails of GO-CAM models under the Relation Ontology with a naive closure.

The closure runs RO's property axioms, named superclasses, domains, ranges and SWRL rules as SPARQL in Oxigraph, until
nothing is new. It needs the command in $OWLREV.
"""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import pyoxigraph as ox

OWLREV = os.environ.get("OWLREV", "target/release/owlrev")
OBO = Path("../shared/data/field/obo")
PREFIXES = """PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
PREFIX owl: <http://www.w3.org/2002/07/owl#> PREFIX swrl: <http://www.w3.org/2003/11/swrl#>"""
EDGES = f"{PREFIXES} SELECT ?s ?p ?o {{ ?p a owl:ObjectProperty . ?s ?p ?o . ?s a owl:NamedIndividual }}"
AXIOMS = {
    "?a rdfs:subPropertyOf ?b": ("?x {a} ?y", "?x {b} ?y"),
    "?a owl:inverseOf|^owl:inverseOf ?b": ("?x {a} ?y", "?y {b} ?x"),
    "?a a owl:SymmetricProperty BIND(?a AS ?b)": ("?x {a} ?y", "?y {a} ?x"),
    "?a a owl:TransitiveProperty BIND(?a AS ?b)": ("?x {a} ?y . ?y {a} ?z", "?x {a} ?z"),
    "?a rdfs:subClassOf ?b": ("?x a {a}", "?x a {b}"),
    "?a rdfs:domain ?b": ("?x {a} ?y", "?x a {b}"),
    "?a rdfs:range ?b": ("?x {a} ?y", "?y a {b}"),
}

Edge = tuple[str, ...]
Step = tuple[str, str]


class Closure:
    def __init__(self, files: list[Path]) -> None:
        self.store = ox.Store()
        for file in files:
            self.store.load(path=file, format=ox.RdfFormat.TURTLE if file.suffix == ".ttl" else ox.RdfFormat.RDF_XML)
        self.values = {(str(q.subject), q.predicate.value.split("#")[-1]): str(q.object) for q in self.store}

    def rows(self, query: str) -> list[Edge]:
        solutions = self.store.query(query)
        if not isinstance(solutions, ox.QuerySolutions):
            raise TypeError(query)
        return [tuple(map(str, row)) for row in solutions]

    def pairs(self, pattern: str) -> list[Edge]:
        return self.rows(f"{PREFIXES} SELECT ?a ?b {{ {pattern} }}")

    def members(self, cell: str) -> Iterator[str]:
        while (cell, "first") in self.values:
            yield self.values[cell, "first"]
            cell = self.values[cell, "rest"]

    def axioms(self) -> Iterator[Step]:
        for pattern, (body, head) in AXIOMS.items():
            for a, b in self.pairs(f"{pattern} FILTER(isIRI(?a) && isIRI(?b))"):
                yield body.format(a=a, b=b), head.format(a=a, b=b)
        for result, chain in self.pairs("?a owl:propertyChainAxiom ?b"):
            steps = [it if it.startswith("<") else f"^{self.values[it, 'inverseOf']}" for it in self.members(chain)]
            yield f"?x {'/'.join(steps)} ?y", f"?x {result} ?y"

    def atom(self, node: str) -> str:
        def variable(field: str) -> str:
            return "?" + self.values[node, field].split("#")[-1].rstrip(">")

        if (node, "classPredicate") in self.values:
            return f"{variable('argument1')} a {self.values[node, 'classPredicate']}"
        return f"{variable('argument1')} {self.values[node, 'propertyPredicate']} {variable('argument2')}"

    def rules(self) -> Iterator[Step]:
        for body, head in self.pairs("[] swrl:body ?a ; swrl:head ?b"):
            yield " . ".join(map(self.atom, self.members(body))), " . ".join(map(self.atom, self.members(head)))

    def edges(self, steps: list[Step]) -> set[Edge]:
        request = " ;\n".join(f"INSERT {{ {head} }} WHERE {{ {body} }}" for body, head in steps)
        size = 0
        while size < len(self.store):
            size = len(self.store)
            self.store.update(request)
        return set(self.rows(EDGES))


def owlrev(*arguments: str | Path) -> str:
    return subprocess.run([OWLREV, *arguments], check=True, stdout=subprocess.PIPE, text=True).stdout


def entailed_edges(files: list[Path]) -> set[Edge]:
    answer = json.loads(owlrev("query", *files, "-e", EDGES, "--json", "--quiet"))
    return {tuple(f"<{row[name]['value']}>" for name in "spo") for row in answer["results"]["bindings"]}


def faults(model: Path, scratch: Path) -> Iterator[str]:
    files = [OBO / "ro.owl", model]
    closure = Closure(files)
    axioms = list(closure.axioms())
    without_rules = closure.edges(axioms)
    wanted = closure.edges([*axioms, *closure.rules()])
    ours = entailed_edges(files)
    by_rules = sorted(wanted - without_rules)
    print(f"{model.name}: {len(ours)} edges, {len(wanted)} in the closure, {len(by_rules)} of those by rules alone")
    yield from (f"not entailed: {' '.join(edge)}" for edge in sorted(wanted - ours))
    if not by_rules:
        yield "no rule fired"
        return
    edge = by_rules[0]
    changed = scratch / "changed.ttl"
    owlrev("update", *files, "-e", f"DELETE DATA {{ {' '.join(edge)} }}", "--ties", "first", "-o", changed, "--quiet")
    after = Closure([changed])
    if edge in after.edges([*axioms, *after.rules()]) or edge in entailed_edges([changed]):
        yield f"came back after its deletion: {' '.join(edge)}"


def main() -> int:
    with tempfile.TemporaryDirectory() as scratch:
        found = [fault for name in ("mgi", "reactome") for fault in faults(OBO / f"gocam-{name}.ttl", Path(scratch))]
    for fault in found[:20]:
        print(fault)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
