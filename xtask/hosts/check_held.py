"""Held audio belongs to the song: Ardour saves it, reopens it, and bounces it the same twice.

`cargo xtask hosts --held` runs this.
"""

import shutil
import sys
from dataclasses import dataclass
from pathlib import Path

import ardour
import numpy as np
import soundfile
from case import FRAMES, RATE, Audio
from verdicts import TOLERANCE, Verdict, announce, arguments


@dataclass(frozen=True)
class Track:
    switch: str
    # Parameters by the names that hosts show, with positions from 0 to 1.
    settings: dict[str, float]
    # The tracks share one bounce, and are told apart by their tones.
    phrase_hz: tuple[int, ...]


TRACKS = {
    # The floor lets the phrase through whichever bands are open.
    "granulator": Track("Freeze", {"Floor": 1}, (700, 1900)),
    # The tones fit the default loop a whole number of times. Tone takes off most of the hiss.
    "crusher": Track("Hold", {"Rot": 0.73, "Tone": 0.65}, (400, 1200)),
}
# The input starts with another tone, so that holding the first sound heard does not pass.
OPENING_HZ, OPENING_S = 2800, 1
CATCH_S, INPUT_S = 2, 8
TONE_PEAK = 0.2

# Grains smear a tone this far to each side.
SMEAR_HZ = 60
# A tone must stay this near to its level at the input, and all of them make this much of the power.
LEAST_LEVEL_DB = -10
LEAST_SHARE = 0.8
# From the bounce's first half to its second. Without decay, a loop that ran on would pass as equal.
LEAST_ROT_DB = 0.5


def write_input(file: Path, phrase_hz: tuple[int, ...]) -> None:
    time_s = np.arange(INPUT_S * RATE) / RATE
    opening, *phrase = (np.sin(2 * np.pi * hz * time_s) for hz in (OPENING_HZ, *phrase_hz))
    mono = TONE_PEAK * np.where(time_s < OPENING_S, opening, sum(phrase))
    soundfile.write(file, np.column_stack([mono, mono]), RATE, "FLOAT")


def catch_phrases(home: Path, bundles: dict[str, Path]) -> None:
    """Leaves a saved session with the switches on and nothing on its tracks."""
    for plugin, track in TRACKS.items():
        ardour.install(home, bundles[plugin])
        ardour.add_track(home, bundles[plugin].stem, "audio", "", track.settings)
    session, switches = ardour.SessionFile(home), []
    for plugin, track in TRACKS.items():
        write_input(home / f"{plugin}.wav", track.phrase_hz)
        session.add_region(bundles[plugin].stem, home / f"{plugin}.wav", INPUT_S)
        switches += [bundles[plugin].stem, track.switch]
    session.mark_range_to_export()
    session.save()
    ardour.run_script(home, "play", str(CATCH_S * RATE), *switches)
    session = ardour.SessionFile(home)
    session.remove_regions()
    session.save()


def power(audio: Audio, centre_hz: float = 0, reach_hz: float = RATE) -> float:
    """The mean square within a band."""
    window = np.hanning(audio.shape[1])
    bins = (np.abs(np.fft.rfft(audio * window)) ** 2).mean(axis=0)
    in_band = np.abs(np.fft.rfftfreq(window.size, 1 / RATE) - centre_hz) <= reach_hz
    return float(2 * bins[in_band].sum() / (window.size * (window**2).sum())) + 1e-20


def level_db(audio: Audio, tone_hz: int) -> float:
    """Against the tone's level at the input."""
    return float(10 * np.log10(power(audio, tone_hz, SMEAR_HZ) / (TONE_PEAK**2 / 2)))


def judge(bounce: Audio) -> list[Verdict]:
    halves = np.hsplit(bounce, 2)
    results = []
    for plugin, track in TRACKS.items():
        weakest_db = min(level_db(half, hz) for half in halves for hz in track.phrase_hz)
        report = f"the {plugin}'s weakest tone is at {weakest_db:.1f} dB"
        results.append((weakest_db >= LEAST_LEVEL_DB, report))
    tones_hz = [hz for track in TRACKS.values() for hz in track.phrase_hz]
    share = sum(power(bounce, hz, SMEAR_HZ) for hz in tones_hz) / power(bounce)
    is_silent = not bounce.any()
    report = "it is silent" if is_silent else f"the phrases have {share:.1%} of the power"
    results.append((not is_silent and share >= LEAST_SHARE, report))
    early_db, late_db = (level_db(half, TRACKS["crusher"].phrase_hz[0]) for half in halves)
    rot_db = early_db - late_db
    results.append((rot_db >= LEAST_ROT_DB, f"the loop rots by {rot_db:.1f} dB"))
    return results


def main() -> int:
    args = arguments(__doc__).parse_args()
    home = args.work / "held"
    shutil.rmtree(home, ignore_errors=True)

    catch_phrases(home, {plugin: Path(bundle) for plugin, bundle in args.plugin})
    first = ardour.export(home, "first.wav")
    # The loop rots while the song plays, and the save must still keep the phrase as it was caught.
    ardour.run_script(home, "play", str(FRAMES))
    second = ardour.export(home, "second.wav")

    results = [
        (passed, f"in the {name} bounce {report}")
        for name, bounce in [("first", first), ("second", second)]
        for passed, report in judge(bounce)
    ]
    distance = np.abs(first - second).max()
    results.append((distance <= TOLERANCE, f"the bounces differ by {distance:.1e}"))
    return announce("held", results)


if __name__ == "__main__":
    sys.exit(main())
