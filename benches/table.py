"""Measures owlrev beside its peers, and prints the tables of docs/performance.md. `benches/run` starts it."""

import argparse
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import bindings
import browsing
import cliffs
import debugging
import served
from cascade import write_cascade
from clashes import write_clashes
from rules import ALL_EDGES, write_with_and_without_rules
from timing import Command, Cost, medians

HERE = Path(__file__).resolve().parent
SHARED = HERE.parent.parent / "shared"
UOBM_FACT = "<http://www.Department0.University0.edu/UndergraduateStudent0> a <{}Student>".format(
    "http://semantics.crl.ibm.com/univ-bench-dl.owl#"
)


@dataclass(frozen=True)
class Row:
    workload: str
    ours: Cost
    peer: str
    theirs: Cost
    most: float | None
    most_memory: float | None = None

    def __str__(self) -> str:
        time = self.ours.seconds / self.theirs.seconds
        memory = self.ours.mebibytes / self.theirs.mebibytes if self.theirs.mebibytes else None
        target = "none"
        if self.most is not None:
            is_met = time <= self.most and (self.most_memory is None or (memory or 0) <= self.most_memory)
            target = f"{self.most:g}, {'met' if is_met else '**missed**'}"
        cells = [self.workload, show(self.ours), self.peer, show(self.theirs), f"{time:.2f}"]
        cells += ["" if memory is None else f"{memory:.2f}", target]
        return f"| {' | '.join(cells)} |"


def show(cost: Cost) -> str:
    time = f"{cost.seconds:.2f} s" if cost.seconds >= 1 else f"{cost.seconds * 1000:.3g} ms"
    return f"{time}, {cost.mebibytes:,.0f} MiB" if cost.mebibytes else time


@dataclass(frozen=True)
class Bench:
    owlrev: Path
    folder: Path
    runs: int

    def update(self, data: str, request: str, *flags: str | Path) -> Command:
        inputs = [self.folder / f"{data}.ttl", *flags, "-u", self.folder / f"{request}.ru"]
        return [self.owlrev, "update", *map(str, inputs), "--ties", "first", "-o", self.folder / "out.ttl"]

    def oxigraph(self, data: str, request: str) -> Command:
        files = [self.folder / name for name in (f"{data}.ttl", f"{request}.ru", "peer-out.ttl")]
        return [sys.executable, SHARED / "bench/peer.py", "oxigraph", *files]

    def konclude(self, name: str, files: list[Path]) -> Command:
        """Konclude gets one file in functional syntax, which is the input that it reads best."""
        merged = self.folder / f"{name}.ofn"
        convert: Command = [self.owlrev, "update", *files, "-e", "", "--semantics", "plain", "-o", merged, "--quiet"]
        subprocess.run(convert, check=True)
        return ["Konclude", "consistency", "-w", "2", "-i", merged]

    def row(self, workload: str, ours: Command, peer: str, theirs: Command, most: float) -> Row:
        costs = medians([ours, theirs], self.runs)
        return Row(workload, costs[0], peer, costs[1], most)

    def lubm(self) -> Iterator[Row]:
        for data in ("lubm-1", "lubm-10"):
            for request in ("one-fact", "all-chairs", "promote"):
                ours, theirs = medians([self.update(data, request), self.oxigraph(data, request)], self.runs)
                yield Row(f"{request}, {data}", ours, "Oxigraph", theirs, 1, 1)
        for request in ("all-chairs", "promote"):
            keeping = self.update("lubm-10", request, "--keep-implied")
            yield self.row(
                f"{request}, lubm-10, --keep-implied", keeping, "Oxigraph", self.oxigraph("lubm-10", request), 1
            )
        graduates = ("lubm-1", "graduates")
        yield self.row("graduates, lubm-1", self.update(*graduates), "Oxigraph", self.oxigraph(*graduates), 5)
        for name in ("ties", "diamonds"):
            yield self.row(name, self.update(name, name), "Oxigraph, lubm-1", self.oxigraph("lubm-1", "one-fact"), 2)
        clashing = self.folder / "clashes.ttl"
        write_clashes(self.folder / "lubm-10.ttl", clashing, 1000)
        repair: Command = [self.owlrev, "repair", clashing, "--ties", "first", "-o", self.folder / "out.ttl"]
        yield self.row("repair of 1,000 clashes, lubm-10", repair, "Oxigraph", self.oxigraph("clashes", "one-fact"), 2)

    def unique_names(self) -> Iterator[Row]:
        works_for = "<http://www.lehigh.edu/~zhp2/2004/0401/univ-bench.owl#worksFor>"
        axiom = f"\n{works_for} a <http://www.w3.org/2002/07/owl#FunctionalProperty> .\n"
        # Read whole, the file would raise this process's peak memory, which every command then starts from.
        with Path(shutil.copyfile(self.folder / "lubm-10.ttl", self.folder / "functional.ttl")).open("a") as copy:
            copy.write(axiom)
        for request in ("all-chairs", "promote"):
            ours = self.update("functional", request, "--unique-names")
            workload = f"{request}, lubm-10, unique names and a functional property"
            yield self.row(workload, ours, "Oxigraph", self.oxigraph("functional", request), 1)

    def scale(self) -> Iterator[Row]:
        large, small = medians([self.update("lubm-100", "promote"), self.update("lubm-10", "promote")], self.runs)
        yield Row("promote, lubm-100", large, "owlrev, lubm-10", small, 12, 4e9 / 2**20 / small.mebibytes)
        large, small = (Cost(seconds, 0) for seconds in served.measure_in_memory(self.owlrev, self.folder, [100, 1]))
        yield Row("one-fact, lubm-100 already loaded", large, "owlrev, lubm-1", small, 2)

    def expressive(self) -> Iterator[Row]:
        data = SHARED / "data"
        uobm = sorted((data / "uobm").glob("*.owl"))
        wine = [data / "wine/wine.rdf", data / "wine/food.rdf"]
        for name, files in (
            ("wine", wine),
            ("Roberts", [data / "family/roberts-family-full-D.owl.xml"]),
            ("UOBM", uobm),
        ):
            yield self.row(f"check, {name}", [self.owlrev, "check", *files], "Konclude", self.konclude(name, files), 1)
        request = ["-e", f"DELETE DATA {{ {UOBM_FACT} }}", "--ties", "first"]
        delete: Command = [self.owlrev, "update", *uobm, *request, "-o", self.folder / "out.ttl"]
        yield self.row("one inferred fact, UOBM", delete, "Konclude's check", self.konclude("UOBM", uobm), 1)

    def large_schemas(self) -> Iterator[Row]:
        anatomy = cliffs.write_anatomy(self.folder, 100_000)
        classify: Command = [self.owlrev, "query", anatomy, "-e", cliffs.HIERARCHY, "--format", "csv"]
        ours, elk = medians([classify, [sys.executable, HERE / "elk_peer.py", anatomy]], self.runs)
        yield Row("classify, anatomy of 100,000 classes", ours, "ELK", elk, 1, 2e9 / 2**20 / elk.mebibytes)
        data, fact = cliffs.write_anatomy_with_data(self.folder, 100_000, 100_000)
        request = ["-e", f"DELETE DATA {{ {fact} }}", "--ties", "first"]
        delete: Command = [self.owlrev, "update", data, *request, "-o", self.folder / "out.ofn"]
        workload = "one inferred fact, 100,000 assertions over that anatomy"
        yield self.row(workload, delete, "its check", [self.owlrev, "check", data], 2)
        fibo: Command = [*cliffs.FIBO, "--ignore-missing-imports"]
        types: Command = [self.owlrev, "query", *fibo, "-e", cliffs.TYPES, "--format", "csv"]
        yield self.row("all types, FIBO", types, "its check", [self.owlrev, "check", *fibo], 10)

    def equality(self) -> Iterator[Row]:
        schema = cliffs.write_equality(self.folder)
        seconds = served.measure_in_memory(self.owlrev, self.folder, [10, 1], schema)
        large, small = (Cost(median, 0) for median in seconds)
        yield Row("one-fact, loaded lubm-10 with a key, a merge and an enumeration", large, "owlrev, lubm-1", small, 2)
        large, small = medians([self.update(data, "one-fact", schema) for data in ("lubm-100", "lubm-10")], self.runs)
        yield Row(
            "one-fact, lubm-100 with the same", large, "owlrev, lubm-10", small, 12, 4e9 / 2**20 / small.mebibytes
        )
        request = ["-e", f"DELETE DATA {{ {cliffs.BLOOD_RELATION} }}", "--ties", "first"]
        delete: Command = [self.owlrev, "update", cliffs.ROBERTS, *request, "-o", self.folder / "out.ttl"]
        konclude = self.konclude("Roberts", [cliffs.ROBERTS])
        yield self.row("one blood relation, Roberts", delete, "Konclude's check", konclude, 1)

    def rules(self) -> Iterator[Row]:
        obo = SHARED / "data/field/obo"
        schemas = write_with_and_without_rules(obo / "ro.owl", self.folder)
        for model in ("gocam-mgi", "gocam-reactome"):
            query: Command = [self.owlrev, "query", "-e", ALL_EDGES, "--format", "tsv", obo / f"{model}.ttl"]
            yield self.row(f"all edges, {model}", [*query, schemas[0]], "owlrev, no rules", [*query, schemas[1]], 2)

    def rdfs(self) -> Iterator[Row]:
        for semantics in ("mat2", "red1"):
            ours = self.update("lubm-10", "graduates", "--semantics", semantics)
            yield self.row(f"{semantics}, lubm-10", ours, "Oxigraph", self.oxigraph("lubm-10", "graduates"), 1.5)
        data = self.folder / "lubm-1.ttl"
        ours = [self.owlrev, "materialize", data, "-o", self.folder / "out.ttl"]
        yield self.row(
            "materialize, lubm-1", ours, "reasonable", [sys.executable, HERE / "reasonable_peer.py", data], 1
        )

    def constraints(self) -> Iterator[Row]:
        commands = []
        for facts in (1_000_000, 100_000):
            write_cascade(self.folder, facts)
            name = f"cascade-{facts}"
            commands.append(self.update(name, name, "--constraints", self.folder / f"{name}.dlgp"))
        large, small, peer = medians([*commands, self.oxigraph("cascade-1000000", "cascade-1000000")], self.runs)
        yield Row("cascade through 1,000,000 facts", large, "Oxigraph", peer, 1.5)
        yield Row("cascade through 1,000,000 facts", large, "owlrev, 100,000", small, 12)

    def schema(self) -> Iterator[Row]:
        for name, (file, sub, sup) in debugging.PARENTS.items():
            flat = debugging.write_flat(self.owlrev, self.folder, name, file)
            fact = f"<{sub}> rdfs:subClassOf <{sup}>"
            [ours] = medians([[self.owlrev, "explain", flat, "--fact", fact, "--limit", "10"]], self.runs)
            peer, seconds = debugging.time_faster_peer(flat, sub, sup, 10)
            yield Row(f"ten justifications, {name}", ours, peer, Cost(seconds, 0), 0.05)
        sound, broken = debugging.write_anatomy(self.folder, 20_000, 50)
        repair: Command = [
            self.owlrev,
            "repair",
            broken,
            "--coherent",
            "--ties",
            "first",
            "-o",
            self.folder / "out.ofn",
        ]
        query = "SELECT * { ?a rdfs:subClassOf ?b }"
        classify: Command = [self.owlrev, "query", sound, "-e", query, "--format", "csv"]
        yield self.row("coherent repair, anatomy with 50 wrong axioms", repair, "its classification", classify, 10)

    def server(self) -> Iterator[Row]:
        oxigraph = Path(sys.executable).with_name("oxigraph")
        for workload, turn, most in (
            ("one-fact, served lubm-10 store", 1, 3),
            (f"the same, {served.LONG_TURN} in a row", served.LONG_TURN, None),
        ):
            runs = [served.measure(self.owlrev, oxigraph, self.folder, 10, turn) for _ in range(self.runs)]
            ours, theirs = sorted(runs, key=lambda run: run[0] / run[1])[len(runs) // 2]
            yield Row(workload, Cost(ours, 0), "Oxigraph server", Cost(theirs, 0), most)

    def python(self) -> Iterator[Row]:
        ours, rust = (Cost(seconds, 0) for seconds in bindings.measure(self.folder / "lubm-1.ttl", self.runs))
        yield Row(f"{bindings.UPDATES:,} one-fact updates from Python, loaded lubm-1", ours, "from Rust", rust, 1.5)

    def page(self) -> Iterator[Row]:
        galen = SHARED / "data/field/obo/galen-undoctored.xml"
        for name, data, texts, entities in (
            ("lubm-10", self.folder / "lubm-10.ttl", browsing.LUBM_TEXTS, browsing.LUBM_ENTITIES),
            ("GALEN", galen, browsing.GALEN_TEXTS, browsing.GALEN_ENTITIES),
        ):
            search, view = browsing.measure(self.owlrev, data, texts, entities, self.runs)
            yield Row(f"slowest search, {name}", Cost(search, 0), "the limit", Cost(0.2, 0), 1)
            yield Row(f"slowest entity's view, {name}", Cost(view, 0), "the limit", Cost(0.2, 0), 1)


SECTIONS: dict[str, Callable[[Bench], Iterator[Row]]] = {
    section.__name__: section
    for section in (
        Bench.lubm,
        Bench.unique_names,
        Bench.scale,
        Bench.expressive,
        Bench.large_schemas,
        Bench.equality,
        Bench.rules,
        Bench.rdfs,
        Bench.constraints,
        Bench.schema,
        Bench.server,
        Bench.python,
        Bench.page,
    )
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("owlrev", type=Path)
    parser.add_argument("folder", type=Path, help="the workloads")
    parser.add_argument("sections", nargs="*", help=f"some of {', '.join(SECTIONS)}; all by default")
    parser.add_argument("--runs", type=int, default=5)
    arguments = parser.parse_args()
    if unknown := set(arguments.sections) - SECTIONS.keys():
        parser.error(f"no such section: {', '.join(unknown)}")
    bench = Bench(arguments.owlrev.resolve(), arguments.folder, arguments.runs)
    print("| workload | owlrev | beside | its cost | time ratio | memory ratio | target ratio |")
    print("|---|---|---|---|---|---|---|")
    for section in arguments.sections or SECTIONS:
        for row in SECTIONS[section](bench):
            print(row, flush=True)


if __name__ == "__main__":
    main()
