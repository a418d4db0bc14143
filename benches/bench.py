"""Runs the benchmark, and writes its tables into docs/benchmarks.md. Start it with scripts/bench."""

import argparse
import os
import platform
import re
import tempfile
from importlib.metadata import version
from pathlib import Path

from parts import PARTS, Part
from runs import HERE, Bench

DOCUMENT = HERE.parent / "docs" / "benchmarks.md"


def machine() -> str:
    described = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.*)", described.read_text()) if described.exists() else None
    peers = ", ".join(f"{package} {version(package)}" for package in ("highspy", "ortools", "pandas"))
    processor = named[1] if named else platform.machine()
    return f"Machine: {processor}, {os.cpu_count()} cores, {platform.system()}. Peers: {peers}."


def table(bench: Bench, part: Part, cases: list[str]) -> str:
    lines = list[str]()

    def add(cells: list[str]) -> None:
        lines.append(f"| {' | '.join(cells)} |")
        print(lines[-1], flush=True)

    add(part.headings)
    add(["---"] + ["--:"] * (len(part.headings) - 1))
    for case in cases:
        for cells in part.lines(bench, case):
            add(cells)
    print()
    return "\n".join(lines)


def publish(name: str, text: str) -> None:
    """Replaces what stands between the document's two marks for this name."""
    opening, closing = f"<!-- {name} -->\n", f"<!-- /{name} -->"
    before, rest = DOCUMENT.read_text(encoding="utf-8").split(opening)
    DOCUMENT.write_text(f"{before}{opening}\n{text}\n\n{closing}{rest.split(closing)[1]}", encoding="utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/bench", description="Runs the benchmark, and writes its tables.")
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)} (default: all)")
    parser.add_argument("--case", action="append", help="print only this case, such as lean-500, and write nothing")
    parser.add_argument("--short", action="store_true", help="fewer cases, in about ten minutes")
    parser.add_argument("--program", type=Path, required=True, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    for unknown in set(arguments.parts) - set(PARTS):
        parser.error(f"there is no part named {unknown}: choose from {', '.join(PARTS)}")
    with tempfile.TemporaryDirectory() as cases:
        bench = Bench(arguments.program, Path(cases))
        for name in arguments.parts or (["whole-stock"] if arguments.case else PARTS):
            part = PARTS[name]
            text = table(bench, part, arguments.case or part.cases + ([] if arguments.short else part.more_cases))
            if not arguments.case:
                publish(name, text)
                publish("machine", machine())


if __name__ == "__main__":
    main()
