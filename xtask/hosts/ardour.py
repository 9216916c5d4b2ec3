"""Ardour's programs, and a session in the folder `song` of a scratch home."""

import os
import shutil
import subprocess
import time
from pathlib import Path
from xml.etree import ElementTree

from case import RATE, SECONDS, Audio, read

LIBRARIES = Path("/usr/lib/ardour7")
SCRIPTS = Path(__file__).parent
TICKS_PER_SECOND = 282_240_000
TICKS_PER_BEAT = 1920
PATIENCE_S = 120
# Ardour 7.3's exporter has two races of its own. About one export in six aborts while its settings
# are freed, and a few in a hundred never start: its main and disk threads wait on each other.
EXPORT_PATIENCE_S = 20
ATTEMPTS = 8


def install(home: Path, bundle: Path) -> None:
    copy = home / ".vst3" / bundle.name
    shutil.copytree(bundle, copy)
    # Ardour rescans whatever is not a whole second older than its cache.
    time.sleep(1.1)
    run(home, LIBRARIES / "ardour-vst3-scanner", "-f", copy)


def add_track(home: Path, plugin: str, kind: str, lane: str, settings: dict[str, float]) -> int:
    """Returns the plugin's latency in frames. `ardour_build.lua` explains the arguments."""
    words = [str(word) for setting in settings.items() for word in setting]
    printed = run_script(home, "build", str(RATE), plugin, kind, lane, *words)
    return int(printed.partition("latency:")[2].split()[0])


def run_script(home: Path, name: str, *args: str) -> str:
    return run(home, "ardour7-lua", SCRIPTS / f"ardour_{name}.lua", home / "song", *args)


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


class SessionFile:
    """Makes the edits that scripts cannot."""

    def __init__(self, home: Path) -> None:
        self.song = home / "song"
        self.tree = ElementTree.parse(self.song / "song.ardour")
        self.root = self.tree.getroot()

    def add_region(self, track: str, file: Path, length_s: int) -> None:
        """Puts a MIDI file or a stereo audio file at a track's start."""
        if file.suffix == ".mid":
            channels, length = 1, f"b{2 * length_s * TICKS_PER_BEAT}@b0"
            region = {"type": "midi", "start": "b0", "length": length}
        else:
            channels, length = 2, f"a{length_s * TICKS_PER_SECOND}@a0"
            region = {"type": "audio", "start": "a0", "length": length, "channels": "2"}
        kind = region["type"]
        shutil.copy(file, self.song / "interchange" / "song" / f"{kind}files")
        for channel in range(channels):
            source = {"name": file.name, "type": kind, "flags": "", "channel": str(channel)}
            number = self.add("Sources", "Source", source | {"origin": ""})
            region[f"source-{channel}"] = region[f"master-source-{channel}"] = number
        owner = next(self.root.iterfind(f"Routes/Route[@name='{track}']")).attrib["id"]
        playlist = f"Playlists/Playlist[@orig-track-id='{owner}']"
        self.add(playlist, "Region", region | {"name": file.stem})

    def remove_regions(self) -> None:
        for playlist in self.root.iterfind("Playlists/Playlist"):
            for region in playlist.findall("Region"):
                playlist.remove(region)

    def mark_range_to_export(self) -> None:
        end = f"a{SECONDS * TICKS_PER_SECOND}"
        location = {"name": "session", "start": "a0", "end": end, "flags": "IsSessionRange"}
        self.add("Locations", "Location", location | {"hidden": "0", "locked": "0"})

    def add(self, parent: str, tag: str, attributes: dict[str, str]) -> str:
        """Returns the new element's ID."""
        number = self.root.attrib["id-counter"]
        self.root.set("id-counter", str(int(number) + 1))
        ElementTree.SubElement(next(self.root.iterfind(parent)), tag, attributes, id=number)
        return number

    def save(self) -> None:
        self.tree.write(self.song / "song.ardour", encoding="UTF-8", xml_declaration=True)
