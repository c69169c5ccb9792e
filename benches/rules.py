"""The Relation Ontology with and without its SWRL rules."""

from pathlib import Path

import pyoxigraph as ox

SWRL = "http://www.w3.org/2003/11/swrl#"
ALL_EDGES = """PREFIX owl: <http://www.w3.org/2002/07/owl#>
SELECT ?s ?p ?o { ?p a owl:ObjectProperty . ?s ?p ?o }"""


def write_with_and_without_rules(source: Path, folder: Path) -> list[Path]:
    """Copy an ontology in RDF/XML to two files of N-Triples, the second with no rules."""
    store = ox.Store()
    store.load(path=source, format=ox.RdfFormat.RDF_XML)
    files = [folder / f"{source.stem}-{name}.nt" for name in ("with-rules", "without-rules")]
    store.dump(files[0], ox.RdfFormat.N_TRIPLES, from_graph=ox.DefaultGraph())
    types = (ox.NamedNode(f"{SWRL}Imp"), ox.NamedNode(f"{SWRL}Variable"))
    pending = [quad for kind in types for quad in store.quads_for_pattern(None, None, kind)]
    pending = [quad for typing in pending for quad in store.quads_for_pattern(typing.subject, None, None)]
    while pending:
        quad = pending.pop()
        store.remove(quad)
        if isinstance(quad.object, ox.BlankNode):
            pending.extend(store.quads_for_pattern(quad.object, None, None))
    store.dump(files[1], ox.RdfFormat.N_TRIPLES, from_graph=ox.DefaultGraph())
    return files
