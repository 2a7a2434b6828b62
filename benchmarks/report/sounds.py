"""Synthetic input for the commands, and levels of what comes back."""

from pathlib import Path

import numpy as np
import soundfile
from numpy.typing import NDArray
from scipy import signal

Signal = NDArray[np.float64]

RATE = 48000
C3 = 48


def hz_of(note: float) -> float:
    return float(440 * 2 ** ((note - 69) / 12))


def decibels(power: float) -> float:
    return float(10 * np.log10(power + 1e-30))


def level(sound: Signal) -> float:
    return decibels(float(np.mean(sound**2)))


def write_cello(path: Path, seconds: int, subtype: str = "FLOAT") -> None:
    """A sawtooth on C3 up to 10 kHz, with 10 cents of vibrato and bow noise 30 dB down."""
    phases = np.linspace(0, 1, 32769)
    numbers = np.arange(1, 10000 // hz_of(C3) + 1)
    cycle = np.sin(2 * np.pi * np.outer(phases, numbers) + numbers**2) @ (0.15 / numbers)
    pole = 0.9
    noise_gain = cycle.std() * 10 ** (-30 / 20) * np.sqrt(1 - pole**2)

    random = np.random.default_rng(1)
    phase, state = np.zeros(1), np.zeros(1)
    with soundfile.SoundFile(path, "w", RATE, 1, subtype) as file:
        for second in range(seconds):
            cents = 10 * np.sin(2 * np.pi * 5.5 * (second + np.arange(RATE) / RATE))
            phase = (phase[-1] + np.cumsum(hz_of(C3) / RATE * np.exp2(cents / 1200))) % 1
            white = random.standard_normal(RATE)
            noise, state = signal.lfilter([noise_gain], [1, -pole], white, zi=state)
            file.write(np.interp(phase, phases, cycle) + noise)


def read(path: Path) -> tuple[Signal, int]:
    """Its first channel, and its rate."""
    samples, rate = soundfile.read(path, always_2d=True)
    return samples[:, 0], rate


def partial_levels(sound: Signal, rate: int, hz: float, count: int) -> tuple[Signal, Signal]:
    """In dB: each partial, and an equally wide band at the level midway to the next."""
    frequencies, density = signal.welch(
        sound, rate, "blackmanharris", min(len(sound), int(24 * rate / hz)))
    offsets = frequencies / hz - np.arange(1, count + 1)[:, np.newaxis]
    peaks, floors = (
        np.array([decibels(density[abs(offset - centre) < reach].mean()) for offset in offsets])
        for centre, reach in ((0, 0.3), (0.5, 0.1)))
    return peaks, floors
