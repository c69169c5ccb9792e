"""A workload for `repair`: LUBM with conflicts added."""

import random
import re
import shutil
from pathlib import Path

UNDERGRADUATE = re.compile(r"<[^>]*/UndergraduateStudent\d+>")


def write_clashes(source: Path, target: Path, count: int) -> None:
    """Copy a LUBM file, and make `count` of its undergraduates graduate students too, which is disjoint."""
    with source.open(encoding="utf-8") as lines:
        students = sorted({match[0] for line in lines if (match := UNDERGRADUATE.match(line))})
    shutil.copyfile(source, target)
    with target.open("a", encoding="utf-8") as data:
        data.writelines(f"{student} a ub:GraduateStudent .\n" for student in random.Random(0).sample(students, count))
