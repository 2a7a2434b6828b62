"""Whole processes: against Csound, against the length of a file, and the codec."""

import math
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from . import sounds
from .bench import ROOT, Bench, Command, Failure, cpu_seconds
from .pages import Result, Table
from .sounds import C3, RATE, Signal

CSOUND_FILES = ROOT / "benchmarks/csound"
GAINS_DB = [round(6 * math.sin(number), 2) for number in range(1, 65)]


def render_command(bench: Bench, source: Path, result: Path) -> Command:
    settings = ["resynth=1", *(f"partial.{k}={gain}" for k, gain in enumerate(GAINS_DB, 1))]
    return [bench.teasel, "render", source, result, "--force", "--note", str(C3),
            *(f"--set={setting}" for setting in settings)]


def least_seconds(bench: Bench, command: Command, target: str = "") -> float:
    runs = 1 if bench.quick else 3
    return min(cpu_seconds(command, {"TEASEL_SIMD": target}) for _ in range(runs))


def gain_error(source: Signal, result: Signal, gains_db: list[float]) -> float:
    """The worst, in dB, of the first 16 partials in the last second."""
    before, after = (sounds.partial_levels(sound[-RATE:], RATE, sounds.hz_of(C3), 16)[0]
                     for sound in (source, result))
    return float(np.max(abs(after - before - gains_db[:16])))


def peer(bench: Bench) -> Iterator[Result]:
    seconds = 2 if bench.quick else 120
    source, result = bench.scratch / "cello.wav", bench.scratch / "out.wav"
    sounds.write_cello(source, seconds)
    cello, _ = sounds.read(source)

    def csound(name: str) -> float:
        return least_seconds(bench, [
            "csound", "--nodisplays", "--messagelevel=0", "--wave", "--format=float",
            f"--omacro:SECONDS={seconds}", "-i", source, "-o", result, CSOUND_FILES / name])

    def heard() -> Signal:
        sound, _ = sounds.read(result)
        if len(sound) != len(cello):
            raise Failure(f"{len(cello)} frames went in, and {len(sound)} came out")
        return sound

    def proof_of_gains(gains_db: list[float]) -> str:
        error = gain_error(cello, heard(), gains_db)
        if error > 1:
            raise Failure(f"a partial came out {error:.1f} dB from its level")
        return f"partials within {error:.2f} dB"

    def proof_of_removal() -> str:
        drop = sounds.level(cello) - sounds.level(heard())
        if not 15 < drop < 40:
            raise Failure(f"Csound's residual is {drop:.1f} dB down, and the noise is 30")
        return f"residual {drop:.1f} dB down"

    chain = csound("partials.csd")
    runs = [("Csound: `pvsifd`, `partials`, `sinsyn`", chain, proof_of_removal())]
    round_trip = csound("round_trip.csd")
    runs.append(("Csound: `pvsanal`, `pvsynth`", round_trip, proof_of_gains([0] * 16)))
    live = [*render_command(bench, source, result), "--lookahead", "0", "--block", "64"]
    for target in bench.targets:
        if target in (bench.targets[0], "avx2"):
            time = least_seconds(bench, live, target)
            runs.append((f"teasel, {target}", time, proof_of_gains(GAINS_DB)))

    yield Table(
        "peer",
        ["program", "CPU s", "ns a sample", "speed against the partial chain",
         "against the round trip", "check"],
        [[name, f"{time:.2f}", 1e9 * time / len(cello), f"{chain / time:.1f}×",
          f"{round_trip / time:.2f}×", proof] for name, time, proof in runs])


def length(bench: Bench) -> Iterator[Result]:
    source, result, memory = (bench.scratch / name for name in ("long.wav", "out.wav", "memory"))
    rows: list[list[str | float]] = []
    for seconds in (1, 2) if bench.quick else (36, 360, 3600):
        sounds.write_cello(source, seconds, "PCM_16")
        # A child of this process would start with its peak memory, so a small one stands between.
        time = cpu_seconds(
            ["time", "--format=%M", "--output", memory, *render_command(bench, source, result)])
        rows.append([f"{seconds} s", f"{time:.2f}", 1e9 * time / (seconds * RATE),
                     int(memory.read_text()) * 1024 / 1e6])
        source.unlink()
        result.unlink()
    yield Table("length", ["input", "CPU s", "ns a sample", "peak memory, MB"], rows)


def codec(bench: Bench) -> Iterator[Result]:
    seconds = 1 if bench.quick else 10
    source, coded, result = (bench.scratch / name for name in ("in.wav", "in.teasel", "out.wav"))
    sounds.write_cello(source, seconds, "PCM_16")
    rows: list[list[str | float]] = []
    for verb, before, after in ("encode", source, coded), ("decode", coded, result):
        time = least_seconds(bench, [bench.teasel, verb, before, after, "--force"])
        rows.append([f"`teasel {verb}`", f"{time:.3f}", seconds / time])
    yield Table("codec", [f"a note of {seconds} s", "CPU s", "times real time"], rows)
