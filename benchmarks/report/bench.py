"""The programs under test, and the machine that they run on."""

import csv
import os
import platform
import re
import resource
import subprocess
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]

Command = Sequence[str | Path]
Row = dict[str, str]


class Failure(Exception):
    """A benchmark could not be run, or did not do the work that it claims."""


def run(command: Command, environment: Mapping[str, str] | None = None) -> str:
    """What it prints."""
    done = subprocess.run(
        command, env={**os.environ, **(environment or {})}, stdin=subprocess.DEVNULL,
        capture_output=True, text=True, errors="replace")
    if done.returncode != 0:
        last_words = done.stderr.strip().rpartition("\n")[2]
        raise Failure(f"{Path(command[0]).name} ended with {done.returncode}: {last_words}")
    return done.stdout


def cpu_seconds(command: Command, environment: Mapping[str, str] | None = None) -> float:
    """Of the whole process: user and system time, from start-up to exit."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    run(command, environment)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


@dataclass(frozen=True)
class Bench:
    build: Path
    scratch: Path
    quick: bool = False
    notes: Path | None = None
    options: Sequence[str] = ()  # For the commands whose separation is measured.

    @property
    def teasel(self) -> Path:
        return self.build / "teasel"

    @property
    def rounds(self) -> range:
        """A shared core is slow for seconds at a time, so rivals take turns and keep their best."""
        return range(1 if self.quick else 3)

    def measure(self, section: str, target: str | None = None) -> list[Row]:
        """A table from teasel_benchmark."""
        command: list[str | Path] = [self.build / "benchmarks/teasel_benchmark", section]
        command += ["--quick"] if self.quick else []
        command += ["--simd", target] if target else []
        return list(csv.DictReader(run(command).splitlines(), delimiter="\t"))

    @cached_property
    def targets(self) -> list[str]:
        """The SIMD targets, best first."""
        return [row["target"] for row in self.measure("build")][: 2 if self.quick else None]

    @cached_property
    def machine(self) -> str:
        compiler = self.measure("build")[0]["compiler"].replace("GNU", "g++")
        return f"{processor()}, {self.targets[0]}, {compiler}"


def processor() -> str:
    facts = dict(re.findall(r"^(.+?)\s*: (.*)$", Path("/proc/cpuinfo").read_text(), re.MULTILINE))
    if "model name" not in facts:
        return platform.machine()
    virtual = ", virtual" if "hypervisor" in facts.get("flags", "").split() else ""
    return f"{facts['model name']} (family {facts.get('cpu family', 'unknown')}{virtual})"
