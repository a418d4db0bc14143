"""The benchmark's tables: their cases, and how each line is measured."""

import statistics
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from runs import Bench, Plan
from tables import read_bath

SECONDS = 10
CLASSIC_SECONDS = 1
TRIM_PEER_SECONDS = 2
LARGE_SECONDS: dict[str, list[float]] = {"iron-6000": [0.25, 1], "iron-60000": [3], "limits-100000": [30]}
REPEATS = 3


@dataclass(frozen=True)
class Part:
    headings: list[str]
    lines: Callable[[Bench, str], Iterator[list[str]]]
    cases: list[str]
    more_cases: list[str]
    """Left out of a short run."""


def figure(number: float) -> str:
    return f"{number:.7g}"


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def times(ratio: float) -> str:
    return f"{ratio:,.0f}×" if ratio >= 100 else f"{ratio:.2f}×" if ratio < 10 else f"{ratio:.1f}×"


def value(plan: Plan) -> str:
    if plan.status == "too large":
        return plan.status
    if plan.short:
        return f"{figure(plan.value)}, {plan.short} short" if plan.value else "none"
    return figure(plan.value) + "†" * (plan.status == "optimal")


def bound(plan: Plan) -> str:
    return "none" if plan.bound is None else figure(plan.bound)


def gap(plan: Plan) -> str:
    return f"{100 * abs(plan.value - plan.bound) / max(plan.value, plan.bound):.2f} %" if plan.bound else "no bound"


def check_bound(bench: Bench, case: str, best: Plan, others: Sequence[Plan] = ()) -> None:
    """A bound holds for the plans that fill the orders as far as its own does."""
    drawn = bench.drawn(case)
    values = [plan.value for plan in [best, *others] if plan.short <= best.short]
    values += [drawn.optimum] if drawn.optimum else []
    sense = -1 if drawn.goal == "cost" else 1
    if best.bound is not None and any(sense * (each - best.bound) > 1e-12 * abs(each) for each in values):
        raise SystemExit(f"{case}: a plan beats the bound of {best.bound}")


def ratio(best: Plan, peers: Sequence[Plan], goal: str) -> str:
    """Above 1 where Best does better. Plans that leave orders short cannot be compared."""
    values = [peer.value for peer in peers if peer.value > 0 and not peer.short]
    if not values or best.short:
        return "–"
    return f"{min(values) / best.value if goal == 'cost' else best.value / max(values):.3f}×"


def whole_stock(bench: Bench, case: str) -> Iterator[list[str]]:
    best, quick = bench.plan(case, SECONDS), bench.plan(case, 1)
    classic = [bench.plan(case, CLASSIC_SECONDS, "--method", name) for name in ("lawler-bell", "vector", "quick-dirty")]
    peers = [bench.peer(name, case, SECONDS) for name in ("highs", "cp-sat", "columns")]
    check_bound(bench, case, best, others := [quick, *classic, *peers])
    yield [
        case,
        f"**{value(best)}**",
        bound(best),
        duration(best.solving_seconds),
        *map(value, others),
        ratio(best, peers, "value"),
    ]


def hard(bench: Bench, case: str) -> Iterator[list[str]]:
    best, peer, drawn = bench.plan(case, SECONDS), bench.peer("columns", case, SECONDS), bench.drawn(case)
    check_bound(bench, case, best, [peer])
    planted = f"{100 * best.value / drawn.optimum:.1f} %" if drawn.optimum else "–"
    yield [case, f"**{value(best)}**", bound(best), gap(best), planted, value(peer), ratio(best, [peer], drawn.goal)]


def melts(bench: Bench, case: str) -> Iterator[list[str]]:
    best, goal = bench.plan(case, SECONDS), bench.drawn(case).goal
    peers = [bench.peer(name, case, SECONDS) for name in ("highs", "heats")]
    check_bound(bench, case, best, peers)
    ours = [f"**{value(best)}**", bound(best), gap(best), f"{best.process.megabytes:.0f} MB"]
    yield [case, goal, *ours, *map(value, peers), duration(peers[1].solving_seconds), ratio(best, peers, goal)]


def trims(bench: Bench, case: str) -> Iterator[list[str]]:
    drawn, excesses, pour_offs, ours, theirs = bench.drawn(case), [0.0], [0.0], list[Plan](), list[float]()
    for number in range(len(drawn.aims)):
        trim = bench.trim(case, number)
        peer = bench.peer_trim(case, number, trim.pour_off, TRIM_PEER_SECONDS)
        if trim.short and peer.pour_off is not None:
            raise SystemExit(f"{case}: HiGHS trims bath {number}, and the product does not")
        if peer.pour_off is not None:
            pour_offs.append((trim.pour_off - peer.pour_off) / float(read_bath(drawn.bath(number))["weight"]))
        if peer.cost is not None and trim.value > 0:
            excesses.append(1 - peer.cost / trim.value)
        ours.append(trim)
        theirs.append(peer.seconds)
    seconds = [trim.process.seconds for trim in ours]
    yield [
        case,
        str(sum(trim.pour_off > 0 for trim in ours)),
        *(f"{100 * max(figures):.3f} %" for figures in (pour_offs, excesses)),
        *map(duration, [statistics.median(seconds), max(seconds), statistics.median(theirs), max(theirs)]),
        times(sum(theirs) / sum(seconds)),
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
    for seconds in LARGE_SECONDS.get(case, [1, SECONDS]):
        plan = bench.plan(case, seconds)
        check_bound(bench, case, plan)
        memory = f"{plan.process.megabytes:.0f} MB"
        yield [case, f"{seconds} s", duration(plan.process.seconds), value(plan), gap(plan), memory]


def reading(bench: Bench, case: str) -> Iterator[list[str]]:
    ours = min((bench.read(case) for _ in range(REPEATS)), key=lambda process: process.seconds)
    peer = min(bench.peer_read_seconds(case) for _ in range(REPEATS))
    size = (bench.drawn(case).folder / "inventory.csv").stat().st_size / 1e6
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
            *["Case", "Best", "Bound", "Time", "Best, 1 s", "Lawler–Bell", "Vector", "Quick and dirty"],
            *["HiGHS", "CP-SAT", "Columns", "Best ÷ best peer"],
        ],
        whole_stock,
        ["iron-60", "iron-6000", "lean-240", "potline-300", "foundry-1000"],
        ["iron-600", "lean-60", "potline-51", "potline-1200", "foundry-200", "planted-200", "smelter-51"],
    ),
    "hard": Part(
        ["Case", "Best", "Bound", "Gap", "Of the planted optimum", "Columns", "Best against columns"],
        hard,
        [
            "grades-4000",
            "orders-4000",
            "costs-4000",
            "narrow-240",
            "steel-800",
            "furnaces-1200",
            "hardeners-1200",
            "bullion-720",
        ],
        ["grades-1600", "narrow-600", "lots-2000", "recipes-4000"],
    ),
    "melts": Part(
        [
            "Case",
            "Goal",
            "Best",
            "Bound",
            "Gap",
            "Memory",
            "HiGHS",
            "Relax and fix",
            "Its time",
            "Best against the better",
        ],
        melts,
        ["casthouse-400", "pallets-30", "ironworks-300", "karat-200"],
        ["casthouse-60", "casthouse-2000"],
    ),
    "trim": Part(
        [
            *["Case", "Poured off", "Most extra pour-off", "Most extra cost", "Median", "Longest"],
            *["HiGHS, median", "HiGHS, longest", "HiGHS's time ÷ ours"],
        ],
        trims,
        ["casthouse-baths-15", "ironworks-baths-15", "karat-baths-15"],
        [],
    ),
    "one-blend": Part(
        ["Case, alloy", "Lawler–Bell", "Time", "HiGHS", "Time", "HiGHS's time ÷ ours"],
        one_blend,
        ["iron-60", "iron-600"],
        ["lean-240", "iron-6000"],
    ),
    "large": Part(
        ["Case", "`--seconds`", "Whole run", "Value", "Gap", "Peak memory"],
        large,
        ["iron-6000", "iron-60000"],
        ["limits-100000"],
    ),
    "reading": Part(
        ["Pigs", "File", "`read`", "Peak memory", "pandas", "pandas's time ÷ ours"],
        reading,
        ["wide-10000", "wide-100000"],
        [],
    ),
}
