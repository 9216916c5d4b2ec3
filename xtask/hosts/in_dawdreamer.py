"""DawDreamer has a transport and automates once a block. It leaves the latency in."""

from typing import Any

import dawdreamer
import gain_step
import numpy as np
from case import BLOCK, FRAMES, RATE, SECONDS, Audio, Bounces, Case, read

SPARE_S = 0.1


def bounce(case: Case) -> Bounces:
    state = str(case.folder / "dawdreamer.state")
    engine, plugin = load(case)
    for name, position in case.settings.items():
        plugin.set_parameter(index_of(plugin, name), position)
    first = play(engine, plugin, case)
    plugin.save_state(state)
    engine, plugin = load(case)
    plugin.load_state(state)
    return Bounces(first, play(engine, plugin, case))


def load(case: Case) -> tuple[Any, Any]:
    engine = dawdreamer.RenderEngine(RATE, BLOCK)
    return engine, engine.make_plugin_processor("plugin", str(case.bundle))


def index_of(plugin: Any, name: str) -> int:
    indices = range(plugin.get_plugin_parameter_size())
    return next(index for index in indices if plugin.get_parameter_name(index) == name)


def play(engine: Any, plugin: Any, case: Case) -> Audio:
    lane = np.where(np.arange(FRAMES) < gain_step.FRAME, gain_step.BEFORE, gain_step.AFTER)
    plugin.set_automation(index_of(plugin, "Gain"), lane.astype(np.float32))
    if case.is_instrument:
        plugin.load_midi(str(case.midi_file), all_events=True)
        engine.load_graph([(plugin, [])])
    else:
        audio = read(case.audio_file)
        sidechain = plugin.get_num_input_channels() - len(audio)
        source = engine.make_playback_processor("input", np.pad(audio, ((0, sidechain), (0, 0))))
        engine.load_graph([(source, []), (plugin, ["input"])])
    engine.render(SECONDS + SPARE_S)
    latency = plugin.get_latency_samples()
    output: Audio = engine.get_audio()
    return output[:, latency : latency + FRAMES]
