"""The sounds whose separation is measured: synthetic performances, and a folder of notes."""

import itertools
import re
import struct
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import soundfile
from scipy import ndimage

from . import sounds
from .bench import Failure
from .sounds import RATE, Signal, hz_of


@dataclass(frozen=True)
class Case:
    name: str
    sound: Signal
    rate: int
    hz: float  # Its usual pitch, which places the groups of partials.
    judged: slice
    notes: Sequence[int] = ()
    options: Sequence[str | Path] = ()

    @property
    def arguments(self) -> list[str | Path]:
        return [*(f"--note={note}" for note in self.notes), *self.options]


TIME = np.arange(2 * RATE) / RATE
LINE = [60, 62, 64, 67, 72, 60, 55, 57]
NOTE_MS = 250


def synthetic(name: str, pitch: Signal | float, notes: Sequence[int] = (),
              options: Sequence[str | Path] = (), lowest_partial: int = 1) -> Case:
    """A sawtooth through a formant at 2.5 kHz. `pitch` is in MIDI numbers."""
    hz = hz_of(0) * np.exp2(np.broadcast_to(pitch, TIME.shape) / 12)
    numbers = np.arange(lowest_partial, min(60, 18000 // hz.max()) + 1)[:, np.newaxis]
    amplitudes = (1 + 2 * np.exp(-np.square((numbers * hz - 2500) / 600))) / numbers
    wave = np.sum(amplitudes * np.sin(numbers * (2 * np.pi * hz.cumsum() / RATE + numbers)), 0)
    return Case(name, wave * (0.3 / abs(wave).max()), RATE, float(np.median(hz)),
                slice(RATE // 5, -RATE // 5), notes, options)


def swing(hz: float) -> Signal:
    return np.asarray(np.sin(2 * np.pi * hz * TIME))


def write_line(path: Path, late_ms: int) -> None:
    """LINE as a MIDI file, whose ticks are milliseconds."""
    def after(ticks: int, *message: int) -> bytes:
        return bytes([0x80 | ticks >> 7, ticks & 0x7F, *message])

    changes = [max(0, index * NOTE_MS + late_ms) for index in range(len(LINE) + 1)]
    track = b"".join(
        after(start if index == 0 else 0, 0x90, note, 80) + after(end - start, 0x80, note, 0)
        for index, (note, (start, end)) in enumerate(zip(LINE, itertools.pairwise(changes))))
    track += after(0, 0xFF, 0x2F, 0)
    header = struct.pack(">4sI3H4sI", b"MThd", 6, 0, 1, 500, b"MTrk", len(track))
    path.write_bytes(header + track)


def performances(scratch: Path) -> Iterator[Case]:
    yield synthetic("A3, 30 cents sharp", 57.3, [57])
    yield synthetic("E1", 27.92, [28])
    yield synthetic("C8", 108.05, [108])
    yield synthetic("A4 at 415 Hz", 67.987, [69], ["--tuning=415"])
    yield synthetic("no fundamental, and no MIDI", 55.05, lowest_partial=2)
    yield synthetic("vibrato of 20 cents", 62 + 0.2 * swing(5.5), [62])
    yield synthetic("vibrato of 70 cents", 69 + 0.7 * swing(6), [69])
    held = synthetic("tremolo at 7 Hz", 60.03, [60])
    yield replace(held, sound=held.sound * (0.7 + 0.3 * swing(7)))
    yield synthetic("a glide, with no MIDI", np.linspace(77.04, 71.89, len(TIME)))

    steps = np.repeat(np.array(LINE) + 0.07, NOTE_MS * RATE // 1000)
    legato = synthetic("legato, with no MIDI", ndimage.uniform_filter1d(steps, RATE // 100))
    for timing, late_ms in ("on time", 0), ("30 ms early", -30), ("30 ms late", 30):
        midi = scratch / f"{timing}.mid"
        write_line(midi, late_ms)
        yield replace(legato, name=f"legato, MIDI {timing}", options=["--midi", midi])
    yield legato


SUFFIXES = {".wav", ".flac", ".aif", ".aiff"}
NOTE_NAME = re.compile(r"(?<![A-Za-z])([A-G])([#sb]?)(\d)(?!\d)")
STRINGS = {"piano": "piano", "upright": "piano", "guitar": "guitar"}


def note_in(name: str) -> int | None:
    found = NOTE_NAME.search(name)
    if found is None:
        return None
    letter, accidental, octave = found.groups()
    shift = {"#": 1, "s": 1, "b": -1, "": 0}[accidental]
    return 12 * (int(octave) + 1) + "C D EF G A B".index(letter) + shift


def recording(path: Path) -> Case:
    try:
        sound, rate = sounds.read(path)
    except soundfile.SoundFileError as error:
        raise Failure(str(error)) from error
    note = note_in(path.stem)
    string = next((kind for word, kind in STRINGS.items() if word in path.stem.lower()), None)

    power = ndimage.uniform_filter1d(sound**2, rate // 50)
    loud, audible = (np.flatnonzero(power > share * power.max(initial=0)) for share in (1e-2, 1e-3))
    if loud.size == 0 or audible[-1] - loud[0] < 0.3 * rate:
        raise Failure(f"{path} has under 0.3 s of sound")
    start = loud[0] + int((0.1 if string else 0.2) * rate)
    end = min(audible[-1], start + int((8 if note is None else 1.5) * rate))
    case = Case(path.stem, sound[: end + rate // 4], rate, 250, slice(start, end))
    if note is None:
        return case
    return replace(
        case, hz=hz_of(note), notes=[note], options=[f"--instrument={string}"] if string else [])


def together(low: Case, high: Case) -> Case:
    """At equal levels."""
    frames = min(len(low.sound), len(high.sound))
    judged = slice(max(low.judged.start, high.judged.start), min(low.judged.stop, high.judged.stop))
    first, second = (case.sound[:frames] / case.sound[judged].std() for case in (low, high))
    return replace(high, name=f"{low.name} + {high.name}", sound=0.03 * (first + second),
                   judged=judged, notes=[*low.notes, *high.notes])


def make_a_chord(low: Case, high: Case) -> bool:
    """Of one instrument, from E2 up, and from a minor third to under two octaves apart."""
    makes = {(NOTE_NAME.split(case.name)[0], case.rate) for case in (low, high)}
    overlap = min(low.judged.stop, high.judged.stop) - max(low.judged.start, high.judged.start)
    return (len(makes) == 1 and overlap > low.rate // 10 and low.notes[0] >= 40
            and 3 <= high.notes[0] - low.notes[0] < 24)


SUSTAINED = "sustained notes"


def recordings(folder: Path) -> dict[str, list[Case]]:
    """Every sound file below it, by kind."""
    cases = [recording(path) for path in sorted(folder.rglob("*"))
             if path.suffix.lower() in SUFFIXES and not path.name.startswith(".")]
    if not cases:
        raise Failure(f"there is no WAV, FLAC or AIFF file in {folder}")
    strings = [case for case in cases if case.options]
    one_of_each = {(NOTE_NAME.split(case.name)[0], *case.notes): case for case in strings}.values()
    kinds = {
        SUSTAINED: [case for case in cases if case.notes and not case.options],
        "phrases, with no pitch given": [case for case in cases if not case.notes],
        "piano and guitar notes": strings,
        "pairs of those notes": [together(*pair) for pair in itertools.permutations(one_of_each, 2)
                                 if make_a_chord(*pair)],
    }
    return {kind: members for kind, members in kinds.items() if members}
