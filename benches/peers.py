"""Runs one peer on one thread, and prints JSON in the shape of the product's plan.

usage: peers.py highs|cp-sat|columns|heats CASE_FOLDER SECONDS
       peers.py one-blend CASE_FOLDER SECONDS ALLOY
       peers.py trim CASE_FOLDER SECONDS ALLOY BATH POUR_OFF
       peers.py pandas FILE
Reading the case and building the model are not timed.
"""

import json
import sys
import time
from pathlib import Path

import programs
import textbook
from tables import Case, read_bath

# A model with more variables than this takes longer to hand to a solver than the solver is given.
MOST_VARIABLES = 600_000


def by_textbook(peer: str, case: Case, seconds: float, alloy: str | None = None) -> dict[str, object]:
    slots = 1 if alloy else sum(textbook.most_ingots(case, each) for each in case.alloys)
    if len(case.items) * slots > MOST_VARIABLES:
        return {"status": "too large", "seconds": 0, "ingots": []}
    model = textbook.one_blend(case, alloy) if alloy else textbook.whole_stock(case)
    if peer == "cp-sat":
        solution = programs.cp_sat(model.program, seconds)
    else:
        # HiGHS keeps its usual tolerance, but for one blend, whose optimum often lies within that of a limit.
        solution = programs.highs(model.program, seconds, 1e-9 if alloy else 1e-6)
    return {
        "status": "optimal" if solution.proved else "feasible",
        "objective": abs(sum(cost * round(x) for cost, x in zip(model.program.costs, solution.levels, strict=False))),
        "seconds": solution.seconds,
        "ingots": model.ingots(case, solution),
    }


def tailored(peer: str, case: Case, seconds: float) -> dict[str, object]:
    import columns
    import heats

    ingots, took = (columns if peer == "columns" else heats).plan(case, seconds)
    return {"status": "feasible", "seconds": took, "ingots": ingots}


def read_and_write(path: Path) -> dict[str, object]:
    import pandas

    started = time.perf_counter()
    pandas.read_csv(path).to_csv(index=False)
    return {"seconds": time.perf_counter() - started}


def run(arguments: list[str]) -> dict[str, object]:
    match arguments:
        case ["pandas", path]:
            return read_and_write(Path(path))
        case [("highs" | "cp-sat" | "one-blend") as peer, folder, seconds, *alloys]:
            return by_textbook(peer, Case.read(Path(folder)), float(seconds), *alloys)
        case [("columns" | "heats") as peer, folder, seconds]:
            return tailored(peer, Case.read(Path(folder)), float(seconds))
        case ["trim", folder, seconds, alloy, bath, pour_off]:
            return textbook.trim(Case.read(Path(folder)), alloy, read_bath(Path(bath)), float(pour_off), float(seconds))
    sys.exit(__doc__)


if __name__ == "__main__":
    print(json.dumps(run(sys.argv[1:])))
