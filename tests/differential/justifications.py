"""Compares the debugging of schemas with HermiT and owlexplanation. Run it with the Python that peers.sh installs.

For each ontology, the unsatisfiable classes and all justifications of each must be the same, and HermiT must find
every smallest repair coherent. It runs $OWLREV, by default target/release/owlrev.
"""

import itertools
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "benches"))

import owlexplanation_peer as peer  # noqa: E402

DATA = ROOT.parent / "shared/data"
FILES = [DATA / "pizza/pizza.owl", DATA / "koala/koala.owl", DATA / "field/obo/uvula_multiple_unsat.ofn"]
NOTHING = "http://www.w3.org/2002/07/owl#Nothing"


def owlrev(*arguments: str | Path) -> Any:
    command = [os.environ.get("OWLREV", ROOT / "target/release/owlrev"), *arguments, "--json"]
    done = subprocess.run(command, capture_output=True, text=True, check=False, stdin=subprocess.DEVNULL)
    if done.returncode not in (0, 1, 3):
        raise RuntimeError(done.stdout + done.stderr)
    return json.loads(done.stdout)


def unsatisfiable(ontology: Any) -> list[str]:
    classes = peer.reasoners("hermit").createReasoner(ontology).getUnsatisfiableClasses().getEntitiesMinusBottom()
    return sorted(f"<{it.getIRI()}>" for it in classes)


def texts(axioms: Any) -> frozenset[str]:
    return frozenset(str(axiom.getAxiomWithoutAnnotations()) for axiom in axioms)


def as_the_peer_prints(justification: Any, folder: Path) -> frozenset[str]:
    path = folder / "justification.ofn"
    path.write_text("Ontology(\n" + "\n".join(justification["axioms"]) + "\n)\n", encoding="utf-8")
    return texts(peer.load(path).getLogicalAxioms()) | frozenset(justification["assertions"])


def compare(path: Path, folder: Path) -> bool:
    ontology = peer.load(path)
    classes = unsatisfiable(ontology)
    agrees = bool(classes) and owlrev("check", path, "--coherent")["unsatisfiable"] == classes
    for name in classes:
        found = owlrev("explain", path, "--fact", f"{name} rdfs:subClassOf owl:Nothing", "--limit", "10000")
        ours = {as_the_peer_prints(it, folder) for it in found["justifications"]}
        theirs = {texts(it) for it in peer.justifications(ontology, "hermit", name[1:-1], NOTHING)}
        print(f"{name}: {len(ours)} justifications, the peer {len(theirs)}, in common {len(ours & theirs)}", flush=True)
        agrees &= ours == theirs and len(ours) == len(found["justifications"])
    repair: list[str | Path] = ["repair", path, "--coherent"]
    options = [range(1, len(choice["options"]) + 1) for choice in owlrev(*repair)["choices"]]
    outcomes = list(itertools.product(*options))
    repaired = folder / f"repaired{path.suffix}"
    for picks in outcomes:
        choose = [f"--choose={choice}={option}" for choice, option in enumerate(picks, 1)]
        agrees &= owlrev(*repair, *choose, "-o", repaired)["written"] and not unsatisfiable(peer.load(repaired))
    print(f"{path.name}: {len(classes)} classes, {len(outcomes)} repairs, {'same' if agrees else 'DIFFERENT'}")
    return agrees


def main() -> None:
    peer.start("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC")
    with tempfile.TemporaryDirectory() as folder:
        results = [compare(path, Path(folder)) for path in FILES]
    sys.exit(not all(results))


if __name__ == "__main__":
    main()
