"""Runs one program on one case, and measures it.

Everything is done in other processes: a child's peak memory is never reported below its parent's.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from functools import cache
from pathlib import Path

HERE = Path(__file__).parent
BYTES_IN_RSS_UNIT = 1 if sys.platform == "darwin" else 1024
ONE_THREAD = {**os.environ, "OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}


@dataclass(frozen=True)
class Process:
    output: bytes
    seconds: float
    megabytes: float


@dataclass(frozen=True)
class Plan:
    status: str
    value: float
    """The objective under the case's goal, from the independent check."""
    short: int
    """Ordered ingots that it lacks, from the same check."""
    objective: float
    bound: float | None
    pour_off: float
    proved_blends: bool
    solving_seconds: float
    process: Process


@dataclass(frozen=True)
class PeerTrim:
    pour_off: float | None
    cost: float | None
    seconds: float


@dataclass(frozen=True)
class Drawn:
    folder: Path
    goal: str
    optimum: float | None
    aims: list[str]
    """Each bath's alloy."""

    def tables(self) -> list[object]:
        materials = self.folder / "materials.csv"
        return ["--alloys", self.folder / "alloys.csv", *(["--materials", materials] if materials.exists() else [])]

    def bath(self, number: int) -> Path:
        return self.folder / f"bath-{number}.csv"


def measure(*command: object) -> Process:
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as notices:
        started = time.perf_counter()
        child = subprocess.Popen([str(part) for part in command], stdout=output, stderr=notices, env=ONE_THREAD)
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - started
        child.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        printed = output.read()
        # The product exits with 1 when it finds no ingot, and still prints its plan.
        if child.returncode not in (0, 1) or not printed:
            notices.seek(0)
            sys.exit(f"{' '.join(map(str, command))} failed:\n{notices.read().decode()}")
    return Process(printed, seconds, usage.ru_maxrss * BYTES_IN_RSS_UNIT / 1e6)


def checked(process: Process, folder: Path, *bath: Path) -> Plan:
    """Stops the benchmark if a plan breaks a limit."""
    check = [sys.executable, str(HERE / "tables.py"), str(folder), *map(str, bath)]
    value, short = subprocess.check_output(check, input=process.output).split()
    blends = list[bool]()

    def without_ingots(fields: dict[str, object]) -> dict[str, object] | None:
        if "pigs" in fields:
            blends.append(fields.get("proved") is True)
        return fields if "status" in fields else None

    plan = json.loads(process.output, object_hook=without_ingots)
    claims = plan.get("objective") or 0, plan.get("bound"), plan.get("pour_off") or 0
    return Plan(plan["status"], float(value), int(short), *claims, all(blends), plan["seconds"], process)


@dataclass(frozen=True)
class Bench:
    program: Path
    cases: Path

    def drawn(self, case: str) -> Drawn:
        return draw(self.cases, case)

    def plan(self, case: str, seconds: float, *options: str) -> Plan:
        drawn = self.drawn(case)
        goal = [] if "--goal" in options else ["--goal", drawn.goal]
        arguments = [drawn.folder / "inventory.csv", *drawn.tables(), *goal, "--seconds", seconds, *options]
        return checked(measure(self.program, "plan", *arguments, "--json"), drawn.folder)

    def peer(self, name: str, case: str, seconds: float, *alloy: str) -> Plan:
        folder = self.drawn(case).folder
        return checked(measure(sys.executable, HERE / "peers.py", name, folder, seconds, *alloy), folder)

    def trim(self, case: str, number: int) -> Plan:
        drawn = self.drawn(case)
        arguments = [drawn.bath(number), *drawn.tables(), "--alloy", drawn.aims[number]]
        return checked(measure(self.program, "trim", *arguments, "--json"), drawn.folder, drawn.bath(number))

    def peer_trim(self, case: str, number: int, pour_off: float, seconds: float) -> PeerTrim:
        drawn = self.drawn(case)
        arguments = [drawn.folder, seconds, drawn.aims[number], drawn.bath(number), pour_off]
        return PeerTrim(**json.loads(measure(sys.executable, HERE / "peers.py", "trim", *arguments).output))

    def read(self, case: str) -> Process:
        return measure(self.program, "read", self.drawn(case).folder / "inventory.csv")

    def peer_read_seconds(self, case: str) -> float:
        process = measure(sys.executable, HERE / "peers.py", "pandas", self.drawn(case).folder / "inventory.csv")
        return float(json.loads(process.output)["seconds"])


@cache
def draw(parent: Path, case: str) -> Drawn:
    subprocess.run([sys.executable, HERE / "cases.py", parent, case], check=True, stdout=subprocess.DEVNULL)
    return Drawn(parent / case, **json.loads((parent / case / "case.json").read_text()))
