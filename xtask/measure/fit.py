"""Measures `bitloam fit gates` by playing each preset through the plugin.

    python3 xtask/measure/fit.py BITLOAM [--hits FILE...] [--cycles FILE...]

With no files it takes synthesised hits and cycles. It needs NumPy and SoX.
"""

import argparse
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Samples = NDArray[np.float64]

RATE_HZ = 8000
HIT_SAMPLES = 2048
CYCLE_SAMPLES = 256
FLOATS = ["-t", "f32", "-r", str(RATE_HZ), "-c", "1", "-"]


def read(path: Path, *effects: str) -> Samples:
    """A file's samples in mono at 8 kHz."""
    raw = subprocess.check_output(["sox", "-V1", path, *FLOATS, *effects])
    return np.frombuffer(raw, np.float32).astype(np.float64)


def start_of(path: Path) -> Samples:
    """A hit's first samples, with room for the resampler to overshoot."""
    return read(path, "gain", "-6", "pad", "0", "1")[:HIT_SAMPLES]


def cycle_in(path: Path) -> Samples:
    """A whole file as one cycle, with as many of its harmonics as fit."""
    raw = subprocess.check_output(["sox", "-V1", path, "-t", "f32", "-c", "1", "-"])
    spectrum = np.fft.rfft(np.frombuffer(raw, np.float32).astype(np.float64))
    return np.fft.irfft(spectrum[: CYCLE_SAMPLES // 2], CYCLE_SAMPLES)


def hits() -> list[Samples]:
    """Falling tones under noise, from a clean bass through drums to a cymbal, short and long."""
    time_s = np.arange(HIT_SAMPLES) / RATE_HZ
    noise = np.random.default_rng(1).standard_normal(HIT_SAMPLES)
    sweep = 1 - np.exp(-30 * time_s)
    return [
        (np.sin(2 * np.pi * hz * (time_s + sweep / 15)) + hiss * noise) * np.exp(-time_s / decay_s)
        for hz, hiss in [(45, 0), (60, 0.02), (120, 0.1), (190, 0.6), (400, 5)]
        for decay_s in (0.05, 0.3)
    ]


def cycles() -> list[Samples]:
    """A sine, a saw, a square, and five waves of random phases that fall more and more steeply."""
    numbers = np.arange(1, CYCLE_SAMPLES // 2)
    phases = np.exp(2j * np.pi * np.random.default_rng(1).random((5, len(numbers))))
    spectra = [1j * (numbers == 1), 1j / numbers, 1j * (numbers % 2) / numbers]
    spectra += [turn / numbers ** (index / 2) for index, turn in enumerate(phases)]
    return [np.fft.irfft(np.r_[0, spectrum, 0]) for spectrum in spectra]


def measure(command: str, sound: Samples, folder: Path) -> tuple[float, float]:
    """The signal to error in dB at the best level and offset, and the seconds that the fit took."""
    source, preset, take = folder / "sound.wav", folder / "fit.toml", folder / "take.wav"
    sound = sound / np.abs(sound).max() / 2
    raw = sound.astype(np.float32).tobytes()
    subprocess.run(["sox", *FLOATS, source], input=raw, check=True)
    start = time.perf_counter()
    subprocess.check_output([command, "fit", "gates", "-i", source, "-o", preset, "--force"])
    seconds = time.perf_counter() - start
    options = f"--note 69 --set output=raw --rate {RATE_HZ} --seconds {len(sound) / RATE_HZ}"
    render = [command, "render", "gates", "--preset", str(preset), "-o", str(take)]
    subprocess.run([*render, *options.split()], check=True)
    played = read(take, "remix", "1")
    error = sound - np.polyval(np.polyfit(played, sound, 1), played)
    return float(10 * np.log10(sound.var() / error.var())), seconds


def main() -> None:
    """Prints a line for each group of sounds."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("command")
    parser.add_argument("--hits", type=Path, nargs="+", default=[])
    parser.add_argument("--cycles", type=Path, nargs="+", default=[])
    args = parser.parse_args()
    given = {"hits": [*map(start_of, args.hits)], "cycles": [*map(cycle_in, args.cycles)]}
    groups = {name: it for name, it in given.items() if it} or {"hits": hits(), "cycles": cycles()}
    for name, sounds in groups.items():
        with tempfile.TemporaryDirectory() as folder:
            fits, times = np.array([measure(args.command, it, Path(folder)) for it in sounds]).T
        print(
            f"{len(sounds)} {name}: median {np.median(fits):.1f} dB, worst {fits.min():.1f} dB;"
            f" median {np.median(times):.2f} s, slowest {times.max():.2f} s"
        )


if __name__ == "__main__":
    main()
