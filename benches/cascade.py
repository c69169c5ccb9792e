"""A workload in which deleting one fact removes every other, one side effect after another."""

from pathlib import Path

NAMESPACE = "http://example.org/"

CONSTRAINTS = f"""@prefix ex: <{NAMESPACE}>
[cites_a_paper] ex:Paper(Y) :- ex:cites(X, Y).
[must_cite] ex:cites(X, Y) :- ex:Paper(X).
[no_self_citation] ! :- ex:cites(X, X).
"""


def write_cascade(folder: Path, facts: int) -> None:
    """Write cascade-N.ttl, cascade-N.dlgp and cascade-N.ru, where N is `facts`.

    The papers form a ring in which each cites the next, so the cascade is as deep as it is long.
    Each paper accounts for two facts.
    """
    if facts < 4 or facts % 2:
        message = f"a ring takes an even number of facts, at least 4, not {facts}"
        raise ValueError(message)
    papers = facts // 2
    folder.mkdir(parents=True, exist_ok=True)
    with (folder / f"cascade-{facts}.ttl").open("w", encoding="utf-8") as data:
        data.write(f"@prefix ex: <{NAMESPACE}> .\n")
        data.writelines(f"ex:p{n} a ex:Paper ; ex:cites ex:p{(n + 1) % papers} .\n" for n in range(papers))
    (folder / f"cascade-{facts}.dlgp").write_text(CONSTRAINTS, encoding="utf-8")
    update = f"PREFIX ex: <{NAMESPACE}>\nDELETE DATA {{ ex:p0 a ex:Paper }}\n"
    (folder / f"cascade-{facts}.ru").write_text(update, encoding="utf-8")
