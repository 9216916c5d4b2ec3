"""Ardour scans for the plugin, and exports a saved session. That is then reopened and exported."""

import ardour
import gain_step
from case import FRAMES, SECONDS, Bounces, Case

# Of the dummy audio device that the export runs on.
DEVICE_BLOCK = 1024
# Points closer than a tick of the beat would be merged, so the gain's step is a short ramp.
RAMP_FRAMES = 100


def bounce(case: Case) -> Bounces:
    home, name = case.folder / "ardour", case.bundle.stem
    ardour.install(home, case.bundle)

    points = [f"{frame}:{gain_step.BEFORE}" for frame in (0, gain_step.FRAME - RAMP_FRAMES)]
    points += [f"{frame}:{gain_step.AFTER}" for frame in (gain_step.FRAME, FRAMES)]
    kind, file = ("midi", case.midi_file) if case.is_instrument else ("audio", case.audio_file)
    latency = ardour.add_track(home, name, kind, " ".join(points), case.settings)
    session = ardour.SessionFile(home)
    session.add_region(name, file, SECONDS)
    session.mark_range_to_export()
    session.save()

    first = ardour.export(home, "first.wav")
    ardour.run_script(home, "reopen")
    reopened = ardour.export(home, "reopened.wav")
    # The transport starts with the block in which the latency's pre-roll begins, and a lane is read
    # at the time of the plugin's output.
    return Bounces(first, reopened, -latency % DEVICE_BLOCK, latency, RAMP_FRAMES)
