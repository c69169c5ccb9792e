"""The time that the page waits for a search and for an entity's view, on a running server."""

import json
import statistics
import time
from http import HTTPStatus
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlencode

from served import serving

LUBM = "http://www.lehigh.edu/~zhp2/2004/0401/univ-bench.owl#"
DEPARTMENT = "http://www.Department0.University0.edu"
GALEN = "http://www.co-ode.org/ontologies/galen#"

# One letter matches most names, and a general class or a hub has the longest lists.
LUBM_TEXTS = ["e", "student", "FullProfessor7 department0"]
LUBM_ENTITIES = [f"{DEPARTMENT}/FullProfessor7", DEPARTMENT, f"{LUBM}Chair", f"{LUBM}Student", f"{LUBM}memberOf"]
GALEN_TEXTS = ["e", "heart", "myocardial infarction"]
GALEN_ENTITIES = [f"{GALEN}{name}" for name in ("Heart", "AcuteHighLateralWallMyocardialInfarction", "hasState")]


def measure(owlrev: Path, data: Path, texts: list[str], entities: list[str], runs: int) -> tuple[float, float]:
    """Give the median seconds of the slowest search and of the slowest view, once the page has opened."""
    with serving(owlrev, [str(data)]) as server:
        _ask(server, "check", {})
        searches = [_median(server, "search", {"text": text}, runs) for text in texts]
        views = [_median(server, "entity", {"iri": iri, "inferred": "true"}, runs) for iri in entities]
    return max(searches), max(views)


def _median(server: HTTPConnection, route: str, fields: dict[str, str], runs: int) -> float:
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        answer = _ask(server, route, fields)
        times.append(time.perf_counter() - start)
        if answer.get("obstacle") or not (answer.get("listed") or answer.get("lists")):
            message = f"{route} should find something for {fields}: {answer}"
            raise RuntimeError(message)
    return statistics.median(times)


def _ask(server: HTTPConnection, route: str, fields: dict[str, str]) -> dict[str, object]:
    server.request("POST", f"/page/{route}", urlencode(fields), {"Content-Type": "application/x-www-form-urlencoded"})
    response = server.getresponse()
    answer: dict[str, object] = json.loads(response.read())
    if response.status != HTTPStatus.OK:
        message = f"{route} got {response.status}: {answer}"
        raise RuntimeError(message)
    return answer
