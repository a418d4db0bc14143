"""Runs the benchmark, and writes its tables into docs/benchmarks.md. Start it with scripts/bench."""

import argparse
import os
import platform
import re
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path

from runs import HERE, Bench, Plan

DOCUMENT = HERE.parent / "docs" / "benchmarks.md"
SECONDS = 10
GLANCE_SECONDS = 0.2
CLASSIC_SECONDS = 2
LARGE_SECONDS = 30
REPEATS = 3


@dataclass(frozen=True)
class Part:
    headings: list[str]
    cases: list[str]
    lines: Callable[[Bench, str], Iterator[list[str]]]


def figure(number: float) -> str:
    return f"{number:.7g}"


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def times(ratio: float) -> str:
    return f"{ratio:,.0f}×" if ratio >= 100 else f"{ratio:.2f}×" if ratio < 10 else f"{ratio:.1f}×"


def value(plan: Plan) -> str:
    return "too large" if plan.status == "too large" else figure(plan.value) + "†" * (plan.status == "optimal")


def gap(plan: Plan) -> str:
    return f"{100 * (1 - plan.value / plan.bound):.2f} %" if plan.bound else "no bound"


def whole_stock(bench: Bench, case: str) -> Iterator[list[str]]:
    best, glance = bench.plan(case, SECONDS), bench.plan(case, GLANCE_SECONDS)
    methods = [bench.plan(case, CLASSIC_SECONDS, "--method", own) for own in ("lawler-bell", "vector", "quick-dirty")]
    peers = [bench.peer(name, case, SECONDS) for name in ("highs", "cp-sat")]
    if best.bound is not None and any(other.value > best.bound for other in [glance, *methods, *peers]):
        raise SystemExit(f"{case}: another method's plan beats the bound of {best.bound}")
    better = max(peer.value for peer in peers)
    ratio = times(best.value / better) if better else "–"
    bound = "none" if best.bound is None else figure(best.bound)
    yield [
        case,
        f"**{value(best)}**",
        bound,
        duration(best.solving_seconds),
        *map(value, [glance, *methods, *peers]),
        ratio,
    ]


def one_blend(bench: Bench, case: str) -> Iterator[list[str]]:
    for alloy in "AB":
        options = ["--method", "lawler-bell", "--goal", "assay", "--alloy", alloy, "--ingots", "1"]
        ours, peer = bench.plan(case, SECONDS, *options), bench.peer("one-blend", case, SECONDS, alloy)
        if ours.proved_blends and peer.value and peer.objective < ours.objective - 1e-9:
            raise SystemExit(f"{case}: HiGHS beats a blend of {alloy} that was called the best")
        ratio = ("" if peer.status == "optimal" else "over ") + times(peer.solving_seconds / ours.solving_seconds)
        yield [
            f"{case}, {alloy}",
            figure(ours.objective) + "†" * ours.proved_blends if ours.value else "none",
            duration(ours.solving_seconds),
            figure(peer.objective) + "†" * (peer.status == "optimal") if peer.value else "none",
            duration(peer.solving_seconds),
            ratio if ours.proved_blends else "–",
        ]


def large(bench: Bench, case: str) -> Iterator[list[str]]:
    for seconds in [3, LARGE_SECONDS] if case == "iron-60000" else [0.25, 1]:
        plan = bench.plan(case, seconds)
        yield [
            case,
            f"{seconds} s",
            duration(plan.process.seconds),
            value(plan),
            gap(plan),
            f"{plan.process.megabytes:.0f} MB",
        ]


def reading(bench: Bench, case: str) -> Iterator[list[str]]:
    ours = min((bench.read(case) for _ in range(REPEATS)), key=lambda process: process.seconds)
    peer = min(bench.peer_read_seconds(case) for _ in range(REPEATS))
    size = (bench.folder(case) / "inventory.csv").stat().st_size / 1e6
    pigs = f"{int(case.split('-')[1]):,}"
    yield [
        pigs,
        f"{size:.1f} MB",
        duration(ours.seconds),
        f"{ours.megabytes:.0f} MB",
        duration(peer),
        times(peer / ours.seconds),
    ]


PARTS = {
    "whole-stock": Part(
        [
            *["Case", "Best", "Bound", "Time", f"Best, {GLANCE_SECONDS} s", "Lawler–Bell", "Vector", "Quick and dirty"],
            *["HiGHS", "CP-SAT", "Best ÷ better peer"],
        ],
        [
            *["iron-60", "iron-600", "iron-6000", "lean-60", "lean-240", "potline-51", "potline-300"],
            *["foundry-200", "foundry-1000", "planted-60", "planted-200", "smelter-51"],
        ],
        whole_stock,
    ),
    "one-blend": Part(
        ["Case, alloy", "Lawler–Bell", "Time", "HiGHS", "Time", "HiGHS's time ÷ ours"],
        ["iron-60", "lean-240", "iron-600", "iron-6000"],
        one_blend,
    ),
    "large": Part(
        ["Case", "`--seconds`", "Whole run", "Ingots", "Below the bound", "Peak memory"],
        ["iron-6000", "iron-60000"],
        large,
    ),
    "reading": Part(
        ["Pigs", "File", "`read`", "Peak memory", "pandas", "pandas's time ÷ ours"],
        ["wide-10000", "wide-100000"],
        reading,
    ),
}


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
    parser.add_argument("--program", type=Path, required=True, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    for unknown in set(arguments.parts) - set(PARTS):
        parser.error(f"there is no part named {unknown}: choose from {', '.join(PARTS)}")
    with tempfile.TemporaryDirectory() as cases:
        bench = Bench(arguments.program, Path(cases))
        for name in arguments.parts or (["whole-stock"] if arguments.case else PARTS):
            text = table(bench, PARTS[name], arguments.case or PARTS[name].cases)
            if not arguments.case:
                publish(name, text)
                publish("machine", machine())


if __name__ == "__main__":
    main()
