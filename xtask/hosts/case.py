"""What every host is asked to do with a plugin, and the material that it plays."""

import struct
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import soundfile
from numpy.typing import NDArray

Audio = NDArray[np.float32]  # One row for each channel.

RATE = 48_000
BLOCK = 512
SECONDS = 2
FRAMES = SECONDS * RATE

# The start and end in seconds, and the key. All are played with full velocity.
NOTES = [(0.125, 0.75, 57), (0.25, 1.5, 64), (0.875, 1.25, 69), (1.375, 1.75, 60)]
# The sustain pedal is down between these frames, and so holds the first note for longer. Like the
# step in `gain_step.py`, they lie on both a block's start and a tick.
PEDAL_FRAMES = (50 * BLOCK, 100 * BLOCK)


@dataclass(frozen=True)
class Case:
    """One plugin, and a folder that holds `input.wav` and `notes.mid`."""

    bundle: Path
    is_instrument: bool
    channels: int
    # Parameters by the names that hosts show, with positions from 0 to 1.
    settings: dict[str, float]
    folder: Path

    @property
    def audio_file(self) -> Path:
        return self.folder / "input.wav"

    @property
    def midi_file(self) -> Path:
        return self.folder / "notes.mid"


@dataclass(frozen=True)
class Bounces:
    """A bounce with the latency removed, and another from the saved state."""

    first: Audio
    restored: Audio
    # How long the host's transport runs before the song starts. Free-running clocks count it.
    lead_frames: int = 0
    # How much later than the input the host hands over its automation.
    lane_lag_frames: int = 0
    # How long the gain takes to fall, for a host whose lanes have no steps.
    ramp_frames: int = 0


def midi_messages() -> list[tuple[bytes, int]]:
    """Each message with its frame, in order."""
    ons = [(bytes([0x90, key, 127]), round(start * RATE)) for start, _, key in NOTES]
    offs = [(bytes([0x80, key, 0]), round(end * RATE)) for _, end, key in NOTES]
    down, up = PEDAL_FRAMES
    pedal = [(bytes([0xB0, 64, 127]), down), (bytes([0xB0, 64, 0]), up)]
    return sorted(ons + offs + pedal, key=lambda message: message[1])


def read(path: Path) -> Audio:
    samples, _ = soundfile.read(path, dtype="float32", always_2d=True)
    return np.ascontiguousarray(samples.T)


def write_material(case: Case, lead_frames: int = 0) -> None:
    """Plucked tones with a burst of noise each, and the same notes as a MIDI file."""
    case.folder.mkdir(parents=True, exist_ok=True)
    time = np.arange(FRAMES) / RATE
    audio = np.zeros((case.channels, FRAMES))
    noise = np.random.default_rng(1).uniform(-1, 1, audio.shape)
    for start, end, key in NOTES:
        age = np.maximum(time - start, 0)
        tone = np.sin(2 * np.pi * 440 * 2 ** ((key - 69) / 12) * age) * np.exp(-3 * age)
        audio += 0.2 * (tone + noise * np.exp(-30 * age)) * ((start <= time) & (time < end))
    soundfile.write(case.audio_file, np.pad(audio.T, ((lead_frames, 0), (0, 0))), RATE, "FLOAT")

    # At 120 beats a minute, a tick is a frame.
    track, now = b"", -lead_frames
    for message, frame in midi_messages():
        gap, now = frame - now, frame
        track += bytes([0x80 | gap >> 14, 0x80 | gap >> 7 & 0x7F, gap & 0x7F]) + message
    track += b"\x00\xff\x2f\x00"
    header = struct.pack(">4sIHHH4sI", b"MThd", 6, 0, 1, RATE // 2, b"MTrk", len(track))
    case.midi_file.write_bytes(header + track)
