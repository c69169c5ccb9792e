"""updates.py DATA COUNT PROTECTED REQUEST...: prints the seconds that planning and applying the requests in turn take.

updates.rs does the same in Rust.
"""

import sys
import time
from itertools import cycle, islice

import owlrev


def main() -> None:
    data, count, protected, *requests = sys.argv[1:]
    kb = owlrev.KnowledgeBase(data)
    kb.check()
    start = time.perf_counter()
    for request in islice(cycle(requests), int(count)):
        size = len(kb)
        kb.apply(kb.plan(request, protect=protected))
        if abs(len(kb) - size) != 1:
            sys.exit("each request should change one fact")
    print(time.perf_counter() - start)


if __name__ == "__main__":
    main()
