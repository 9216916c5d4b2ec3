"""Ardour scans for the plugin, and exports a saved session. That is then reopened and exported."""

import os
import shutil
import subprocess
import time
from pathlib import Path
from xml.etree import ElementTree

from case import (
    FRAMES,
    RATE,
    SECONDS,
    STEP_DB,
    STEP_FRAME,
    Audio,
    Bounces,
    Case,
    gain_position,
    read,
)

LIBRARIES = Path("/usr/lib/ardour7")
SCRIPTS = Path(__file__).parent
TICKS_PER_SECOND = 282_240_000
TICKS_PER_BEAT = 1920
PATIENCE_S = 120
# Ardour 7.3's exporter has two races of its own. About one export in six aborts while its settings
# are freed, and a few in a hundred never start: its main and disk threads wait on each other.
EXPORT_PATIENCE_S = 20
ATTEMPTS = 8
# Of the dummy audio device that the export runs on.
DEVICE_BLOCK = 1024


def bounce(case: Case) -> Bounces:
    home = case.folder / "ardour"
    song = home / "song"
    bundle = home / ".vst3" / case.bundle.name
    shutil.copytree(case.bundle, bundle)
    # Ardour rescans whatever is not a whole second older than its cache.
    time.sleep(1.1)
    run(home, LIBRARIES / "ardour-vst3-scanner", "-f", bundle)

    # Points closer than a tick of the beat would be merged.
    points = [(0, 0), (STEP_FRAME - 100, 0), (STEP_FRAME, STEP_DB), (FRAMES, STEP_DB)]
    lane = " ".join(f"{frame}:{gain_position(level_db)}" for frame, level_db in points)
    kind = "midi" if case.is_instrument else "audio"
    settings = [str(word) for setting in case.settings.items() for word in setting]
    build = SCRIPTS / "ardour_build.lua"
    printed = run(home, "ardour7-lua", build, song, str(RATE), bundle.stem, kind, lane, *settings)
    add_material(song, case)

    first = export(home, "first.wav")
    run(home, "ardour7-lua", SCRIPTS / "ardour_reopen.lua", song)
    reopened = export(home, "reopened.wav")
    latency = int(printed.partition("latency:")[2].split()[0])
    # The transport starts with the block in which the latency's pre-roll begins, and a lane is read
    # at the time of the plugin's output.
    return Bounces(first, reopened, -latency % DEVICE_BLOCK, latency)


def export(home: Path, name: str) -> Audio:
    command = ["ardour7-export", "-b", "float", "-o", str(home / name), str(home / "song"), "song"]
    for _ in range(ATTEMPTS):
        try:
            run(home, *command, patience_s=EXPORT_PATIENCE_S)
            return read(home / name)
        except (subprocess.TimeoutExpired, KilledError) as error:
            print(f"note: {error}; trying again", flush=True)
    raise RuntimeError(f"{command[0]} failed {ATTEMPTS} times")


class KilledError(RuntimeError):
    """A program has died of a signal."""


def run(home: Path, *command: str | Path, patience_s: int = PATIENCE_S) -> str:
    """Runs one of Ardour's programs apart from the user's own settings and plugins."""
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("XDG_")}
    env = inherited | {"HOME": str(home), "LD_LIBRARY_PATH": str(LIBRARIES)}
    done = subprocess.run(command, env=env, capture_output=True, text=True, timeout=patience_s)
    if done.returncode < 0:
        raise KilledError(f"{command[0]} died of signal {-done.returncode}")
    if done.returncode != 0:
        raise RuntimeError(f"{command[0]} failed ({done.returncode}):\n{done.stdout}{done.stderr}")
    return done.stdout


def add_material(song: Path, case: Case) -> None:
    """Puts a region on the track and marks the range to export, which scripts cannot do."""
    tree = ElementTree.parse(song / "song.ardour")
    session = tree.getroot()

    def add(parent: str, tag: str, attributes: dict[str, str]) -> str:
        number = session.attrib["id-counter"]
        session.set("id-counter", str(int(number) + 1))
        ElementTree.SubElement(next(session.iterfind(parent)), tag, attributes, id=number)
        return number

    end = f"a{SECONDS * TICKS_PER_SECOND}"
    if case.is_instrument:
        file, channels = case.midi_file, 1
        region = {"type": "midi", "start": "b0", "length": f"b{2 * SECONDS * TICKS_PER_BEAT}@b0"}
    else:
        file, channels = case.audio_file, 2
        region = {"type": "audio", "start": "a0", "length": f"{end}@a0", "channels": "2"}
    shutil.copy(file, song / "interchange" / "song" / f"{region['type']}files")
    for channel in range(channels):
        source = {"name": file.name, "type": region["type"], "flags": "", "channel": str(channel)}
        number = add("Sources", "Source", source | {"origin": ""})
        region[f"source-{channel}"] = region[f"master-source-{channel}"] = number
    add("Playlists/Playlist", "Region", region | {"name": "material"})
    location = {"name": "session", "start": "a0", "end": end, "flags": "IsSessionRange"}
    add("Locations", "Location", location | {"hidden": "0", "locked": "0"})
    tree.write(song / "song.ardour", encoding="UTF-8", xml_declaration=True)
