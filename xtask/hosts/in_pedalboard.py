"""pedalboard has no transport and no automation lanes: a parameter is set between two calls."""

import re
from typing import Any

import gain_step
import numpy as np
import pedalboard
from case import BLOCK, FRAMES, RATE, Audio, Bounces, Case, midi_messages, read

# It would otherwise probe each of an instrument's 2,080 hidden MIDI parameters.
pedalboard._pedalboard.PARAMETER_NAME_REGEXES_TO_IGNORE.add(re.compile(r"MIDI Ch\. "))


def bounce(case: Case) -> Bounces:
    plugin = pedalboard.load_plugin(str(case.bundle))
    for name, position in case.settings.items():
        parameter(plugin, name).raw_value = position
    first = play(plugin, case)
    # VST3 hands edits over with the next block, so the state only has them after playing.
    restored = pedalboard.load_plugin(str(case.bundle))
    restored.raw_state = plugin.raw_state
    return Bounces(first, play(restored, case))


def parameter(plugin: Any, name: str) -> Any:
    return next(found for found in plugin.parameters.values() if found.name == name)


def play(plugin: Any, case: Case) -> Audio:
    end = FRAMES + 4 * BLOCK
    audio = np.pad(read(case.audio_file), ((0, 0), (0, end - FRAMES)))
    parts = []
    halves = [(0, gain_step.FRAME, gain_step.BEFORE), (gain_step.FRAME, end, gain_step.AFTER)]
    for start, stop, position in halves:
        parameter(plugin, "Gain").raw_value = position
        if case.is_instrument:
            # It rounds times down, so each is given as the middle of its frame.
            due = [(message, at) for message, at in midi_messages() if start <= at < stop]
            notes = [(message, (at - start + 0.5) / RATE) for message, at in due]
            duration = (stop - start + 0.5) / RATE
            parts.append(plugin(notes, duration, RATE, buffer_size=BLOCK, reset=False))
        else:
            parts.append(plugin(audio[:, start:stop], RATE, buffer_size=BLOCK, reset=False))
    joined: Audio = np.concatenate(parts, axis=1)
    # Whatever part of the latency it has not held back is still at the start.
    late = plugin.reported_latency_samples - (end - joined.shape[1])
    return joined[:, late : late + FRAMES]
