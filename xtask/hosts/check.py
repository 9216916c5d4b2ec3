"""Bounces VST3 bundles in other people's hosts, and compares each bounce with `bitloam render`.

`cargo xtask hosts` runs this.
"""

import argparse
import importlib
import json
import shutil
import subprocess
import sys
import traceback
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from multiprocessing import get_context
from pathlib import Path

import gain_step
import numpy as np
from case import FRAMES, RATE, Audio, Bounces, Case, read, write_material
from verdicts import TOLERANCE, Verdict, announce, arguments

# What is changed from the defaults, so that there is a state worth restoring.
SEED = 7
CHOICES = {
    "crusher": ("decode", "dac"),
    "oscillator": ("source", "automaton"),
    "gates": ("tune", "fixed"),
    "additive": ("kind", "continuous"),
    "granulator": ("spacing", "linear"),
    "feedback": ("topology", "lower"),
}


class Reference:
    """A case, and what the command makes of it."""

    def __init__(self, command: Path, plugin: str, bundle: Path, folder: Path) -> None:
        self.command, self.plugin = command, plugin
        kinds = dict(line.split()[:2] for line in self.run("list").splitlines())
        params = {param["id"]: param for param in json.loads(self.run("params", plugin, "--json"))}
        settings = {params["seed"]["name"]: SEED / int(params["seed"]["max"])}
        self.options = [f"--set=seed={SEED}"]
        if plugin in CHOICES:
            param, word = CHOICES[plugin]
            words = params[param]["choices"]
            settings[params[param]["name"]] = words.index(word) / (len(words) - 1)
            self.options.append(f"--set={param}={word}")
        self.case = Case(bundle, kinds[plugin] == "instrument", 2, settings, folder)
        if distance(self.render(self.case, []), self.render(self.case, self.options)) < 0.01:
            raise ValueError(f"{plugin} sounds like its defaults, so a lost state would not show")

    def run(self, *args: str) -> str:
        return subprocess.check_output([self.command, *args], encoding="utf-8")

    def render(
        self,
        case: Case,
        options: list[str],
        lead_frames: int = 0,
        lane_lag_frames: int = 0,
        ramp_frames: int = 0,
    ) -> Audio:
        case = replace(case, folder=case.folder / "command")
        write_material(case, lead_frames)
        output = case.folder / "output.wav"
        lane = gain_step.as_points(lead_frames + gain_step.FRAME + lane_lag_frames, ramp_frames)
        self.run(
            "render",
            self.plugin,
            f"--midi={case.midi_file}" if case.is_instrument else f"--input={case.audio_file}",
            f"--output={output}",
            f"--channels={case.channels}",
            f"--seconds={(lead_frames + FRAMES) / RATE}",
            f"--automate=gain={lane}",
            *options,
        )
        return read(output)[:, lead_frames:]


def distance(found: Audio, expected: Audio) -> float:
    if found.shape != expected.shape:
        raise ValueError(f"the bounce has the shape {found.shape}")
    return float(np.abs(found - expected).max())


def bounce_in(host: str, case: Case) -> Bounces:
    bounces: Bounces = importlib.import_module(f"in_{host}").bounce(case)
    return bounces


def check(host: str, channels: int, reference: Reference) -> Verdict:
    folder = reference.case.folder / f"{host}-{channels}"
    case = replace(reference.case, channels=channels, folder=folder)
    write_material(case)
    # A process each, since the hosts' libraries clash and a crash must not end the run.
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        bounces = pool.submit(bounce_in, host, case).result()
    np.savez(folder / "bounces", first=bounces.first, restored=bounces.restored)
    expected = reference.render(
        case, reference.options, bounces.lead_frames, bounces.lane_lag_frames, bounces.ramp_frames
    )
    from_command = distance(bounces.first, expected)
    from_first = distance(bounces.restored, bounces.first)
    report = f"differs from the command by {from_command:.1e}, restored by {from_first:.1e}"
    return from_command <= TOLERANCE and from_first <= TOLERANCE, report


def check_all(args: argparse.Namespace) -> Iterator[Verdict]:
    for plugin, bundle in args.plugin:
        shutil.rmtree(args.work / plugin, ignore_errors=True)
        reference = Reference(args.command, plugin, Path(bundle), args.work / plugin)
        tracks = [(host, 2) for host in args.host]
        if "pedalboard" in args.host and not reference.case.is_instrument:
            # For mono it also switches the sidechain off. It cannot run an instrument in mono.
            tracks.append(("pedalboard", 1))
        for host, channels in tracks:
            try:
                passed, report = check(host, channels, reference)
            except Exception:
                passed, report = False, traceback.format_exc()
            track = "mono" if channels == 1 else "stereo"
            yield passed, f"{plugin:10} {track:6} in {host:10} {report}"


def main() -> int:
    parser = arguments(__doc__)
    parser.add_argument("--command", type=Path, required=True)
    parser.add_argument("--host", action="append", required=True)
    return announce("hosts", check_all(parser.parse_args()))


if __name__ == "__main__":
    sys.exit(main())
